import { failure } from "../error.js";
import type { Result } from "../sync/result.js";
import type { PolledSeries, Series } from "../sync/series.js";
import type { Task } from "../task/task.js";
import { checkFunction } from "./check-function.js";
import { Connector, Stage } from "./connector.js";

/** JavaScript may answer with any truthy value. A promise or a generator is one too, and would pass every item. */
function refuseWait(answer: { then?: unknown; throw?: unknown }, item: unknown): true {
  let waits = answer.throw;
  // Asked in this form, it does not make the build keep every `then` method.
  if (answer.then) waits = true;
  if (waits && answer !== item) throw failure("misuse", "a Filter cannot wait: use a BaseConnector");
  return true;
}

class Filtered<T> extends Stage<T, T> {
  private readonly _test: (item: T) => boolean;

  constructor(upstream: PolledSeries<T>, test: (item: T) => boolean) {
    super(upstream);
    this._test = test;
  }

  _poll(task: Task): Result<T> | undefined {
    for (;;) {
      const result = this._upstream._poll(task);
      if (!result || !result.ok) return result;
      const answer = this._test(result.value);
      if (answer === true || (answer && refuseWait(answer, result.value))) return result;
    }
  }
}

/** Passes on the items for which `test` is true. */
export class Filter<T> extends Connector<T, T> {
  /** @internal */
  private readonly _test: (item: T) => boolean;

  constructor(test: (item: T) => boolean) {
    super();
    this._test = checkFunction("Filter", test);
  }

  /** A series of the items that pass. */
  publish(): Series<T> {
    return new Filtered(this._open(), this._test);
  }
}
