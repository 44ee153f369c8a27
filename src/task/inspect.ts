import { current } from "./current.js";
import type { QueueName } from "./events.js";
import { queued } from "./queue.js";
import { members } from "./ring.js";
import type { Scheduler } from "./scheduler.js";
import { Task } from "./task.js";
import type { Waiter } from "./waiter.js";

/** The tasks of one queue, in order. The task being run comes first in "running". */
export function tasksIn(scheduler: Scheduler, name: QueueName): Task[] {
  if (name !== "running") return queued(name === "waiting" ? scheduler._waiting : scheduler._awaiting);
  const ready = queued(scheduler._running);
  return current && current._queue._scheduler === scheduler ? [current].concat(ready) : ready;
}

/** Every task that has not ended, by id. */
export function tasksOf(scheduler: Scheduler): Task[] {
  return tasksIn(scheduler, "running")
    .concat(tasksIn(scheduler, "waiting"), tasksIn(scheduler, "awaiting"))
    .sort((a, b) => a.id - b.id);
}

function describeSource(waiter: Waiter): string {
  const source = waiter._source as { _describe?(): string };
  return source instanceof Task ? `task "${source.name}"` : source._describe!();
}

/** What an awaiting task waits for, to follow the words "waits for". */
export function describeWait(task: Task): string {
  if (!task._routine) {
    const names = members<Task>(task._children).map((child) => `"${child.name}"`);
    return `its ${names.length > 1 ? "children" : "child"} ${names.join(", ")}`;
  }
  const waiters = (task._waiters ?? []).filter((waiter) => waiter._wokenAt === Infinity);
  return (
    waiters
      .map(describeSource)
      .filter((text) => text)
      .join(" or ") || "a time that never comes"
  );
}
