import type { Operation } from "../task/operation.js";
import { Waiter } from "../task/waiter.js";
import { Permits } from "./permits.js";

/**
 * Holds the latest value sent until a task takes it, so a send that comes before the wait is not missed.
 * Each value goes to one waiter, first come, first served.
 *
 * @example
 * const pressed = new Signal();
 * button.onPress = () => pressed.send();
 * yield* pressed.wait();
 */
export class Signal<T = void> {
  /** @internal */
  private _value: T | undefined = undefined;
  /** @internal */
  private _pending = false;
  /** @internal */
  private readonly _permits = new Permits(0, () => {
    const value = this._value as T;
    this._value = undefined;
    this._pending = false;
    return value;
  });

  /** Stores `value`, in place of any that is not yet taken, and wakes a waiter. Safe in any callback. */
  send(value: T): void {
    this._value = value;
    if (this._pending) return;
    this._pending = true;
    this._permits._add();
  }

  /** Waits for a value and takes it. Cancelling leaves the value for the next waiter. */
  wait(): Operation<T> {
    this._permits._what = "a signal";
    return new Waiter(this._permits);
  }
}
