import type { Scheduler } from "./scheduler.js";
import type { Task } from "./task.js";

/**
 * Tasks by `_key`, and by arrival among equal keys: a binary heap, counted from 1.
 * A task's `_place` is its index, and 0 while it is in no queue.
 */
export class TaskQueue {
  _first: Task | undefined = undefined;
  _size = 0;
  readonly _heap: (Task | undefined)[] = [undefined];
  private _arrivals = 0;
  readonly _scheduler: Scheduler;

  constructor(scheduler: Scheduler) {
    this._scheduler = scheduler;
  }

  _push(task: Task): void {
    const heap = this._heap;
    const key = task._key;
    let place = ++this._size;
    // The newcomer loses every tie, so only keys are compared.
    for (let parent; place > 1 && key < (parent = heap[place >> 1]!)._key; place >>= 1)
      heap[(parent._place = place)] = parent;
    heap[(task._place = place)] = task;
    task._arrival = this._arrivals++;
    task._queue = this;
    if (place === 1) this._first = task;
  }

  _remove(task: Task): void {
    const heap = this._heap;
    const size = --this._size;
    const last = heap[size + 1]!;
    // XS reallocates an array whose length changes, so the heap keeps its length.
    heap[size + 1] = undefined;
    if (last !== task) {
      // The hole sinks to a leaf, and the last task rises from there: half the usual comparisons.
      let place = task._place as number;
      for (let next; (next = place * 2) <= size; place = next) {
        let child = heap[next]!;
        const right = heap[next + 1];
        if (right && (right._key - child._key || right._arrival - child._arrival) < 0) {
          child = right;
          next++;
        }
        heap[(child._place = place)] = child;
      }
      for (; place > 1; place >>= 1) {
        const parent = heap[place >> 1]!;
        if ((parent._key - last._key || parent._arrival - last._arrival) < 0) break;
        heap[(parent._place = place)] = parent;
      }
      heap[(last._place = place)] = last;
    }
    task._place = 0;
    this._first = heap[1];
  }
}

/** The queue's tasks, in the order in which they would leave. */
export function queued(queue: TaskQueue): Task[] {
  return (queue._heap.slice(1, queue._size + 1) as Task[]).sort(
    (a, b) => a._key - b._key || a._arrival - b._arrival,
  );
}
