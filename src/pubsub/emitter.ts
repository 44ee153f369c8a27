import { failure } from "../error.js";
import { END, type Result } from "../sync/result.js";
import { PolledSeries, type Series } from "../sync/series.js";
import type { Task } from "../task/task.js";
import { Publisher } from "./publisher.js";

class ListSeries<T> extends PolledSeries<T> {
  private readonly _items: ArrayLike<T>;
  private _index = 0;

  constructor(items: ArrayLike<T>) {
    super();
    this._items = items;
  }

  _poll(task: Task): Result<T> | undefined {
    if (this._pauses(task)) return undefined;
    return this._index < this._items.length ? { ok: true, value: this._items[this._index++] } : END;
  }

  protected _stop(): void {}
}

/** Sends each subscriber the items of a list, which it does not copy. */
export class Emitter<T> extends Publisher<T> {
  /** @internal */
  private readonly _items: ArrayLike<T>;

  constructor(items: ArrayLike<T>) {
    super();
    if (typeof items?.length !== "number")
      throw failure("bad-argument", "Emitter needs an array: use generate for other sources");
    this._items = items;
  }

  /** A series of the items. */
  publish(): Series<T> {
    return new ListSeries(this._items);
  }
}
