import { failure } from "../error.js";
import { checkResult, type Result } from "../sync/result.js";
import type { Series } from "../sync/series.js";
import type { Operation } from "../task/operation.js";
import { Connector } from "./connector.js";
import { Generated } from "./generate.js";

const WANTED: IteratorReturnResult<boolean> = { done: true, value: true };

/**
 * Passes items on unchanged, to one subscriber at a time. Subclasses override `run`, or `handle` and
 * `handleEnd`, and call `produce`. They run within the subscriber's task.
 *
 * @example
 * class Twice<T> extends BaseConnector<T> {
 *   override *handle(item: T) { yield* this.produce(Result.of(item)); yield* this.produce(Result.of(item)); }
 * }
 */
export class BaseConnector<In, Out = In> extends Connector<In, Out> {
  /** @internal */
  private _output: Generated<Out> | undefined = undefined;

  /** Starts a flow, in which `run` is called when the first item is asked for. */
  publish(): Series<Out> {
    if (this._output && !this._output._closed)
      throw failure("misuse", "the connector already has a subscriber: make one for each flow");
    const input = this._open();
    return (this._output = new Generated<Out>(() => this.run(input), input));
  }

  /** Passes the item on. */
  override handle(item: In): Operation<void> | void {
    return this.produce({ ok: true, value: item as unknown as Out }) as Operation<unknown> as Operation<void>;
  }

  /** Sends a result on, and gives true when the next is asked for. If none will be, `run` is cancelled. */
  produce(result: Result<Out>): Operation<boolean> {
    if (!this._output) throw failure("misuse", "produce() needs a subscriber: call it from run or handle");
    return this._output._emit(checkResult(result), WANTED);
  }
}
