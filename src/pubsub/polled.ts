import { failure } from "../error.js";
import { PolledSeries, type Series } from "../sync/series.js";
import { FINISHED } from "../task/operation.js";
import { Generated } from "./generate.js";

/** Any series as one of ours, which also holds a user's own to the rules of a series. */
export function polled<T>(series: Series<T>): PolledSeries<T> {
  if (series instanceof PolledSeries) return series as PolledSeries<T>;
  if (typeof series?.next !== "function" || (series as { throw?: unknown }).throw)
    throw failure("bad-argument", "publish() must return a series: use generate(function* (emit) {...})");
  return new Generated<T>(
    function* (adapter) {
      for (;;) yield* adapter._emit(yield* series.next(), FINISHED);
    },
    { close: () => series.close?.() },
  );
}
