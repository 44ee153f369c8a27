// How tasks end. The tree is walked with loops, since boards have small stacks.
import { current, setCurrent } from "./current.js";
import { reportFor } from "./report.js";
import { isOccupied, members, unlink, type Link } from "./ring.js";
import { unwind } from "./routine.js";
import { deadlineAfterEvent } from "./suspend.js";
import type { Children, Task } from "./task.js";
import type { Waiter } from "./waiter.js";

/** Cancels the tasks and their descendants, the deepest and youngest first. It uses up the array. */
export function cancelAll(tasks: Task[]): void {
  const doomed: Task[] = [];
  for (let index = 0; index < tasks.length; index++) {
    const task = tasks[index];
    if (task._ending) continue;
    task._ending = task._doomed = task._cancelled = true;
    doomed.push(task);
    members<Task>(task._children).forEach((child) => tasks.push(child));
  }
  for (let task; (task = doomed.pop());) {
    // It may have ended with its last child, or be running, in which case it is closed when it yields.
    if (!task._doomed || !task._place) continue;
    task._queue._remove(task);
    close(task);
  }
}

/** Unwinds a cancelled task that is in no queue. */
export function close(task: Task): void {
  const outer = current;
  task._doomed = false;
  setCurrent(task);
  if (task._routine) unwind(task._routine);
  setCurrent(outer);
  // Its last slice, or a finally block, may have spawned more.
  cancelAll(members(task._children));
  settle(task);
}

/** Notes that the task's body, or one of its cleanups, threw. */
export function fail(task: Task, error: unknown): void {
  if (task._failed || task._cancelled) reportFor(task, error);
  else {
    task._failed = true;
    task._value = error;
  }
  task._ending = true;
  cancelAll(members(task._children));
}

/** Moves on a task that is in no queue and has no code left to run, then each parent that this frees. */
export function settle(task: Task): void {
  const scheduler = task._queue._scheduler;
  for (;;) {
    const now = scheduler.now();
    task._routine = undefined;
    if (isOccupied(task._children)) return scheduler._enter(task, Infinity, now);
    task._ending = true;
    task._doomed = false;
    if (task._cleanups?.length) {
      task._routine = task._cleanups.pop();
      task._deadline = deadlineAfterEvent(task, now);
      return scheduler._requeue(task, now, now);
    }
    for (let held; (held = task._held?.pop());) held._release();
    task._ended = true;
    scheduler._size--;
    if (scheduler._logger) scheduler._log("delete", now, task);
    if (task._watchers) {
      members<Waiter>(task._watchers).forEach((watcher) => watcher._wake());
      task._left();
    } else if (task._failed) {
      task._observed = true;
      reportFor(task, task._value);
    }

    const sibling = task._next as (Link & Partial<Children>) | undefined;
    unlink(task);
    const parent = sibling?._parent;
    if (!parent || isOccupied(sibling) || parent._routine || !parent._place) return;
    parent._queue._remove(parent);
    task = parent;
  }
}
