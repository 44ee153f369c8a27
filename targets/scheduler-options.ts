import type { SchedulerLogger } from "../src/task/events.js";

/** The options of the scheduler that runs `main`. A build with `--capture` has a variant of this module. */
export function schedulerOptions(): { logger?: SchedulerLogger } | undefined {
  return undefined;
}
