// Checks Downbeat on the device that runs it, and prints PASS or FAIL with the timing that it saw.
//   downbeat flash examples/self-test.ts --target moddable --platform esp32/nodemcu
import {
  AsyncQueue,
  attempt,
  Collector,
  cout,
  currentTask,
  Emitter,
  Filter,
  format,
  formatTo,
  ms,
  nextCycle,
  sleep,
  spawn,
  withTimeout,
  type Operation,
} from "downbeat";
import { host } from "downbeat/host";

function* earliestDeadlineFirst(): Operation<boolean> {
  let order = "";
  const note = (name: string) =>
    function* (): Operation<void> {
      order += name;
    };
  const last = yield* spawn(note("c"));
  yield* spawn(note("b"), { deadline: ms(20_000) });
  yield* spawn(note("a"), { deadline: ms(1000) });
  yield* last;
  return order === "abc";
}

function* cancellation(): Operation<boolean> {
  let unwound = false;
  const task = yield* spawn(function* () {
    try {
      yield* sleep(ms(60_000));
    } finally {
      unwound = true;
    }
  });
  yield* sleep(ms(1));
  task.cancel();
  return unwound && task.state === "cancelled";
}

function* timeout(): Operation<boolean> {
  const queue = new AsyncQueue<number>(1);
  const nothing = yield* attempt(withTimeout(ms(5), queue.pop()));
  queue.tryPush(7);
  return !nothing.ok && (yield* queue.pop()) === 7;
}

function* flow(): Operation<boolean> {
  const odd = new Emitter([1, 2, 3]).pipe(new Filter((n) => n % 2 === 1)).pipe(new Collector());
  yield* yield* odd.start();
  return odd.items.join() === "1,3";
}

function* text(): Operation<boolean> {
  return format("{:.2f} {} {:#06x} {:é>3}", 0.125, 1 / 3, 255, "a") === "0.12 0.3333333333333333 0x00ff ééa";
}

/** Passes if no cycle starts early and the grid holds. How late cycles start is for the reader to judge. */
function* timing(): Operation<boolean> {
  const period = ms(50);
  const cycles = 20;
  return yield* yield* spawn(
    function* () {
      const task = currentTask();
      let release = task.readyTime;
      let good = true;
      let total = 0;
      let worst = 0;
      for (let cycle = 0; cycle < cycles; cycle++) {
        const skipped = yield* nextCycle();
        release += (skipped + 1) * period;
        const late = host.clock.now() - release;
        good = good && late >= 0 && task.readyTime === release;
        total += late;
        worst = Math.max(worst, late);
      }
      formatTo(
        cout,
        "     a 50 ms task started {:.0f} us late on average, {} us at worst; {} misses\n",
        total / cycles,
        worst,
        task.misses,
      );
      return good;
    },
    { name: "timing", period },
  );
}

const checks: [string, () => Operation<boolean>][] = [
  ["earliest deadline first", earliestDeadlineFirst],
  ["cancellation", cancellation],
  ["timeout", timeout],
  ["flow", flow],
  ["text", text],
  ["timing", timing],
];

export default function* main(): Operation<void> {
  let failures = 0;
  for (const [name, check] of checks) {
    const start = host.clock.now();
    const result = yield* attempt(check());
    if (!result.value) failures++;
    formatTo(
      cout,
      "{:<4} {} ({:.1f} ms)\n",
      result.value ? "ok" : "FAIL",
      name,
      (host.clock.now() - start) / 1000,
    );
    if (!result.ok) formatTo(cout, "     {}\n", result.error as Error);
  }
  formatTo(cout, "{}\n", failures ? "FAIL" : "PASS");
  if (failures) throw new Error("the self-test failed");
}
