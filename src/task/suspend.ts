import { SUSPENDED, type Suspension } from "./operation.js";
import type { Task } from "./task.js";
import type { Waiter } from "./waiter.js";

/** Before anything but a release changes a periodic task's ready time, its grid is noted. */
export function keepRelease(task: Task): void {
  if (task._period && task._release === undefined) task._release = task._ready;
}

/**
 * Records what the running task is about to wait for: `time`, at which it takes `deadline`, or the
 * first of `waiters` to be woken. The scheduler acts on it once the task has yielded.
 */
export function suspend(
  task: Task,
  time: number,
  deadline: number,
  waiters?: Waiter[],
): IteratorYieldResult<Suspension> {
  keepRelease(task);
  if (waiters || task._waiters) {
    task._waiters = waiters;
    task._cycleDeadline = task._deadline;
  }
  task._key = time;
  task._deadline = deadline;
  return SUSPENDED;
}

/** The deadline of a task that an event, or a timeout, wakes at `time`. */
export function deadlineAfterEvent(task: Task, time: number): number {
  return task._period ? task._deadline : time + task._relative;
}
