// The start-up module of `downbeat run` on Node's real clock.
import { supervise, type RunConfig } from "../run.js";
import type { Main } from "../start.js";

export { prepare } from "./start.js";

export function launch(main: Main, config: RunConfig): void {
  // A turn of the event loop lets promises that the last task settled be heard.
  supervise(main, config, (code) => setImmediate(() => process.exit(code))).start();
}

export function withoutMain({ duration }: RunConfig): void {
  if (duration !== undefined)
    setTimeout(() => process.exit(), Math.min(duration / 1000, 2 ** 31 - 1)).unref();
}
