import { failure } from "../error.js";
import { checkBound } from "../bound.js";
import type { Operation } from "../task/operation.js";
import { checkFunction } from "./check-function.js";
import { Subscriber } from "./subscriber.js";

/** Keeps the items that it receives. One more than `limit`, 1,048,576 by default, fails the flow. */
export class Collector<T> extends Subscriber<T> {
  /** The items so far. They stay when the flow fails. */
  readonly items: T[] = [];
  /** @internal */
  private readonly _limit: number;

  constructor(limit = 1048576) {
    super();
    this._limit = checkBound("Collector limit", limit);
  }

  /** Keeps the item. */
  override handle(item: T): void {
    if (this.items.length >= this._limit)
      throw failure("overflow", `Collector is full at ${this._limit} items: raise its limit`);
    this.items.push(item);
  }
}

/** Calls a function with each item. If it is a generator function, the flow waits for it. */
export class CollectorFn<T> extends Subscriber<T> {
  /** @internal */
  private readonly _callback: (item: T) => unknown;

  constructor(callback: ((item: T) => Operation<unknown>) | ((item: T) => void)) {
    super();
    this._callback = checkFunction("CollectorFn", callback);
  }

  /** Calls the function. */
  override handle(item: T): Operation<void> | void {
    return this._callback(item) as Operation<void> | void;
  }
}
