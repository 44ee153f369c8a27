// The start-up module of `downbeat run`.
import { exit, onIdle } from "downbeat/desktop";
import { describeWait, tasksOf } from "../../src/task/inspect.js";
import { cerr } from "../../src/text/console.js";
import { exitCode, supervise, type RunConfig } from "../run.js";
import type { Main } from "../start.js";

export { prepare } from "./prepare.js";

export function launch(main: Main, config: RunConfig): void {
  const scheduler = supervise(main, config, exit);
  onIdle(() => {
    cerr.write("every task waits, and nothing can wake one:\n");
    for (const task of tasksOf(scheduler))
      cerr.write(`  task "${task.name}" waits for ${describeWait(task)}\n`);
    exit(1);
  });
  scheduler.start();
}

export function withoutMain(config: RunConfig): void {
  onIdle(() => exit(exitCode()), config.duration);
}
