// Three periodic tasks with different deadlines. It runs unchanged on every target:
//   downbeat run examples/tasks.ts --target node|moddable|espruino
import {
  cout,
  currentTask,
  Logger,
  ms,
  nextCycle,
  schedulerTable,
  sleep,
  spawn,
  type Operation,
} from "downbeat";

const log = new Logger("tasks");

function sampler(label: string, cycles: number, scale: number) {
  return function* (): Operation<void> {
    for (let cycle = 1; cycle <= cycles; cycle++) {
      log.info("{:<5} cycle {:>2} reads {:+8.3f}", label, cycle, scale / cycle);
      yield* nextCycle();
    }
  };
}

export default function* main(): Operation<void> {
  yield* spawn(sampler("slow", 2, 100), { name: "slow", period: ms(400) });
  yield* spawn(sampler("mid", 3, -2.5), { name: "mid", period: ms(250), deadline: ms(100) });
  yield* spawn(sampler("fast", 6, 1), { name: "fast", period: ms(100), deadline: ms(50) });
  yield* sleep(ms(150));
  cout.print(schedulerTable(currentTask().scheduler));
}
