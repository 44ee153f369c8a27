import { deadlineAfterEvent } from "./suspend.js";
import type { Task } from "./task.js";

/** Makes a task ready because of an event at `now`. */
export function wake(task: Task, now: number): void {
  const scheduler = task._queue._scheduler;
  scheduler._busy++;
  scheduler._promote(now);
  // The task is between its yield and its next queue, or else will overwrite this when it yields.
  if (!task._place) task._key = task._ready;
  else if (task._queue !== scheduler._running) {
    task._queue._remove(task);
    task._deadline = task._cycleDeadline!;
    task._deadline = deadlineAfterEvent(task, now);
    scheduler._enter(task, now, now);
  }
  scheduler._changed();
}
