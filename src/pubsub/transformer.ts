import type { Result } from "../sync/result.js";
import type { PolledSeries, Series } from "../sync/series.js";
import type { Task } from "../task/task.js";
import { checkFunction } from "./check-function.js";
import { Connector, Stage } from "./connector.js";

class Transformed<In, Out> extends Stage<In, Out> {
  private readonly _convert: (item: In) => Out;

  constructor(upstream: PolledSeries<In>, convert: (item: In) => Out) {
    super(upstream);
    this._convert = convert;
  }

  _poll(task: Task): Result<Out> | undefined {
    const result = this._upstream._poll(task);
    return result && result.ok ? { ok: true, value: this._convert(result.value) } : result;
  }
}

/** Passes on what `convert` makes of each item. */
export class Transformer<In, Out> extends Connector<In, Out> {
  /** @internal */
  private readonly _convert: (item: In) => Out;

  constructor(convert: (item: In) => Out) {
    super();
    this._convert = checkFunction("Transformer", convert);
  }

  /** A series of the converted items. */
  publish(): Series<Out> {
    return new Transformed(this._open(), this._convert);
  }
}
