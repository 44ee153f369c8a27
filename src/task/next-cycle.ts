import { current, currentTask, taskError } from "./current.js";
import { SUSPENDED, type Operation, type Suspension } from "./operation.js";
import { suspend } from "./suspend.js";

type Steps = Iterator<Suspension, number, unknown>;

const NONE_SKIPPED: IteratorReturnResult<number> = { done: true, value: 0 };
const ON_TIME: Steps = { next: (resumed) => (resumed ? NONE_SKIPPED : SUSPENDED) };

function arrive(this: { _release: number; _skipped: number }, resumed: unknown): ReturnType<Steps["next"]> {
  if (!resumed) return SUSPENDED;
  current!._release = current!._strand && this._release;
  return { done: true, value: this._skipped };
}

/** After an overrun or another wait. The grid moves on only at the release, as a race may be lost before. */
function offGrid(): Steps {
  const task = currentTask();
  const period = task._period;
  if (!period) throw taskError(task.name, "misuse", "has no period: pass { period } to spawn");
  const last = task._release ?? task._ready;
  const due = Math.floor((task._queue._scheduler.now() - last) / period);
  const skipped = due > 1 && !task._catchUp ? due - 1 : 0;
  const release = last + (skipped + 1) * period;
  suspend(task, release, release + task._relative);
  // No closure, which would keep a whole scope for every task that has overrun.
  return { next: arrive, _release: release, _skipped: skipped } as Steps;
}

const NEXT_CYCLE: Operation<number> = {
  [Symbol.iterator]() {
    const task = current;
    const release = task && task._period && task._ready + task._period;
    if (!release || task._release !== undefined || task._queue._scheduler._clock.now() > release)
      return offGrid();
    task._key = release;
    task._deadline = release + task._relative;
    return ON_TIME;
  },
};

/**
 * Waits for this task's next release. Cancelling, or losing a race, leaves that release to come.
 *
 * @returns How many releases an overrun skipped; 0 when on time.
 * @example
 * for (;;) { sample(); yield* nextCycle(); }
 */
export function nextCycle(): Operation<number> {
  return NEXT_CYCLE;
}
