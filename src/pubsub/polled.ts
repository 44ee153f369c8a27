import { failure } from "../error.js";
import type { Result } from "../sync/result.js";
import { PolledSeries, type Series } from "../sync/series.js";
import { toRoutine } from "../task/operation.js";
import { Strand } from "../task/strand.js";
import type { Task } from "../task/task.js";

class Adapted<T> extends PolledSeries<T> {
  private readonly _series: Series<T>;
  /** The `next` that is in progress. */
  declare private _strand?: Strand<Result<T>>;

  constructor(series: Series<T>) {
    super();
    this._series = series;
  }

  _poll(task: Task): Result<T> | undefined {
    if (!this._strand && this._pauses(task)) return undefined;
    const strand = (this._strand ??= new Strand(toRoutine(this._series.next())!));
    if (!strand._isDue(task) || !strand._step(task)) return void strand._suspend(task);
    this._strand = undefined;
    strand._bequeath();
    return strand._value;
  }

  protected _stop(): void {
    this._strand?._cancel();
    this._series.close?.();
  }
}

/** Any series as one of ours, which also holds a user's own to the rules of a series. */
export function polled<T>(series: Series<T>): PolledSeries<T> {
  if (series instanceof PolledSeries) return series as PolledSeries<T>;
  if (!series?.next || (series as { throw?: unknown }).throw)
    throw failure("bad-argument", "publish() must return a series: use generate()");
  return new Adapted(series);
}
