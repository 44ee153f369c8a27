import type { Scheduler } from "./scheduler.js";
import type { Task } from "./task.js";

/** A task's `_place` is the node before it, and 0 while it is in no queue. */
interface Node {
  _key: number;
  _place: Node;
  _first: Node | undefined;
}

/**
 * Tasks by `_key`, and by arrival among equal keys. Espruino's arrays are linked lists, so a heap
 * gains nothing there; this sorted list is searched from its end, where most newcomers belong.
 * The queue is its own head node, and each node's `_first` is the one after it.
 */
export class TaskQueue {
  _first: Node | undefined = undefined;
  _key = -Infinity;
  _size = 0;
  private _last = this as unknown as Node;
  readonly _scheduler: Scheduler;

  constructor(scheduler: Scheduler) {
    this._scheduler = scheduler;
  }

  _push(task: Node & { _queue: TaskQueue }): void {
    const key = task._key;
    let before = this._last;
    while (key < before._key) before = before._place;
    if ((task._first = before._first)) task._first._place = task;
    else this._last = task;
    before._first = task;
    task._place = before;
    task._queue = this;
    this._size++;
  }

  _remove(task: Node): void {
    const before = task._place;
    if ((before._first = task._first)) task._first._place = before;
    else this._last = before;
    // Espruino frees by counting references, so an ended task must not hold its neighbours.
    task._place = task._first = 0 as never;
    this._size--;
  }
}

/** The queue's tasks, in the order in which they would leave. */
export function queued(queue: TaskQueue): Task[] {
  const tasks: Task[] = [];
  for (let node = queue._first; node; node = node._first) tasks.push(node as unknown as Task);
  return tasks;
}
