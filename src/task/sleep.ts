import type { Duration } from "../time/duration.js";
import { currentTask } from "./current.js";
import { FINISHED, SUSPENDED, type Operation, type Suspension } from "./operation.js";
import { badOption, checkDuration } from "./options.js";
import { suspend } from "./suspend.js";

type Steps = Iterator<Suspension, void, unknown>;

/** The rest of every timed wait. It has no state, so a sleeping task holds nothing for it. */
const ONCE: Steps = { next: (resumed) => (resumed ? FINISHED : SUSPENDED) };

class Sleep implements Operation<void> {
  private readonly _delay: Duration;
  private readonly _relative: Duration | undefined;

  constructor(delay: Duration, deadline: Duration | undefined) {
    this._delay = delay;
    this._relative = deadline;
  }

  [Symbol.iterator](): Steps {
    const task = currentTask();
    const time = checkDuration(task.name, "delay", this._delay, 0) + task._queue._scheduler.now();
    const relative =
      this._relative === undefined ? task._relative : checkDuration(task.name, "deadline", this._relative, 0);
    suspend(task, time, time + relative);
    return ONCE;
  }
}

/**
 * Waits for `delay`. Cancelling leaves no timer.
 *
 * @param deadline Relative to the end of the delay, for this wake-up only. The default is the task's own.
 * @example
 * yield* sleep(ms(10));
 */
export function sleep(delay: Duration, deadline?: Duration): Operation<void> {
  return new Sleep(delay, deadline);
}

/** Waits until the clock reads `time`, from which the task's deadline counts. Cancelling leaves no timer. */
export function sleepUntil(time: number): Operation<void> {
  return {
    [Symbol.iterator]() {
      const task = currentTask();
      if (typeof time !== "number" || !(time > -Infinity))
        throw badOption(task.name, "time", time, "microseconds on the clock");
      const ready = Math.ceil(time);
      suspend(task, ready, ready + task._relative);
      return ONCE;
    },
  };
}

const YIELD_NOW: Operation<void> = {
  [Symbol.iterator]() {
    const task = currentTask();
    if (task._strand) suspend(task, task._ready, task._deadline);
    else task._key = task._ready;
    return ONCE;
  },
};

/** Lets tasks with an earlier or equal deadline run, and keeps this one's. A cancelled task ends here. */
export function yieldNow(): Operation<void> {
  return YIELD_NOW;
}
