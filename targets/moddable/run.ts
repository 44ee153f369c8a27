// The start-up module of `downbeat run`.
import { exit, onIdle } from "downbeat/desktop";
import { cerr } from "../../src/text/console.js";
import { deadlockText, exitCode, supervise, type RunConfig } from "../run.js";
import type { Main } from "../start.js";

export { prepare } from "./prepare.js";

export function launch(main: Main, config: RunConfig): void {
  const scheduler = supervise(main, config, exit);
  onIdle(() => {
    cerr.write(deadlockText(scheduler));
    exit(1);
  });
  scheduler.start();
}

export function withoutMain(config: RunConfig): void {
  onIdle(() => exit(exitCode()), config.duration);
}
