// The start-up module of `downbeat run`.
import { exit, onIdle } from "downbeat/desktop";
import Timer from "timer";
import { cerr } from "../../src/text/console.js";
import { exitCode, supervise, type RunConfig } from "../run.js";
import type { Main } from "../start.js";

export { prepare } from "./prepare.js";

export function launch(main: Main, config: RunConfig): void {
  const scheduler = supervise(main, config, exit);
  onIdle(() => {
    cerr.write("every task waits, and no timer or device is left that could wake one\n");
    exit(1);
  });
  scheduler.start();
}

export function withoutMain(config: RunConfig): void {
  onIdle(() => exit(exitCode()));
  if (config.duration !== undefined) Timer.set(() => exit(exitCode()), Math.min(config.duration / 1000, 2e9));
}
