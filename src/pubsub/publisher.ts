import { failure } from "../error.js";
import type { Series } from "../sync/series.js";

/** What `pipe` accepts: a subscriber or a connector. */
export interface Sink<T> {
  /** Sets where its items come from. */
  subscribeTo: (publisher: Publisher<T>) => void;
}

/**
 * Makes a series for each subscriber that starts.
 *
 * @example
 * class Ticks extends Publisher<number> {
 *   publish() { return generate<number>(function* (emit) { for (let n = 0; ; n++) yield* emit(n); }); }
 * }
 */
export abstract class Publisher<T> {
  /** Starts a flow. */
  abstract publish(): Series<T>;

  // The union lets the compiler infer the item type of `new Filter(...)` and still return the subclass.
  /** Subscribes `next` to this publisher and returns it, so that calls chain. */
  pipe<S extends Sink<T>>(next: S | Sink<T>): S {
    next.subscribeTo(this);
    return next as S;
  }
}

/**
 * Publishes anything that has `generate`, such as a queue or a stream.
 *
 * @example
 * new AnyPublisher(queue).pipe(new Collector());
 */
export class AnyPublisher<T> extends Publisher<T> {
  /** @internal */
  private readonly _source: { generate(): Series<T> };

  constructor(source: { generate(): Series<T> }) {
    super();
    if (typeof source?.generate !== "function")
      throw failure(
        "bad-argument",
        "AnyPublisher needs generate(): pass a queue, or { generate: () => series }",
      );
    this._source = source;
  }

  /** Calls the source's `generate`. */
  publish(): Series<T> {
    return this._source.generate();
  }
}
