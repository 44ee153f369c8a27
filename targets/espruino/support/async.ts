// Async functions and async generators, over lowered generators that yield what they await.
import { resume, type Lowered } from "./generator.js";
import { closeIterator, iterate, type Step } from "./iteration.js";
import { global_Promise, Promise_resolve } from "./promise.js";

interface AsyncSteps {
  next(value?: unknown): Promise<Step>;
  throw?(error: unknown): Promise<Step>;
  return?(): Promise<unknown>;
}

function wait(value: unknown, advance: (value: unknown, mode?: number) => void): void {
  Promise_resolve(value).then(advance, (error) => advance(error, 1));
}

export function runAsync(body: Lowered): global_Promise {
  return new global_Promise((resolve, reject) => {
    function advance(value?: unknown, mode?: number): void {
      try {
        const step = resume.call(body, value, mode);
        if (step.done) resolve(step.value);
        else wait(step.value, advance);
      } catch (error) {
        reject(error);
      }
    }
    advance();
  });
}

/** Tells an `await` in an async generator from a `yield`. */
export class Awaited {
  readonly _value: unknown;

  /** The wait interrupts a `return()`, which goes on afterwards. */
  readonly _returning: boolean | undefined;

  constructor(value: unknown, returning?: boolean) {
    this._value = value;
    this._returning = returning;
  }
}

export function asyncGenerator(body: Lowered): AsyncSteps {
  // Calls are served in turn. Those that wait are the caller's own promises.
  const requests: (() => void)[] = [];
  const request = (mode: number) => (sent?: unknown) =>
    new global_Promise((resolve, reject) => {
      function answer<T>(settle: (outcome: T) => void, outcome: T): void {
        settle(outcome);
        requests.shift();
        if (requests.length) requests[0]();
      }
      function advance(value: unknown, how?: number): void {
        try {
          const { value: given, done } = resume.call(body, value, how);
          if (given instanceof Awaited)
            wait(given._value, (result, failed) =>
              given._returning && !failed ? advance(sent, 2) : advance(result, failed),
            );
          else
            wait(given, (result, failed) =>
              failed ? advance(result, 1) : answer(resolve, { value: result, done } as Step),
            );
        } catch (error) {
          answer(reject, error);
        }
      }
      if (requests.push(() => advance(sent, mode)) == 1) requests[0]();
    });
  return {
    next: request(0),
    throw: request(1),
    return: request(2),
    _symbolAsyncIterator: {}.valueOf,
  } as unknown as AsyncSteps;
}

export function iterateAsync(source: unknown): AsyncSteps {
  const own = source as { _symbolAsyncIterator?(): AsyncSteps };
  if (own._symbolAsyncIterator) return own._symbolAsyncIterator();
  const steps = iterate(source);
  return {
    async next(sent) {
      const step = steps.next(sent);
      return { value: await step.value, done: step.done } as Step;
    },
    return: async () => closeIterator(steps),
  };
}

/** `yield*` in an async generator. */
export function* delegateAsync(source: unknown): Generator<unknown, unknown, unknown> {
  const steps = iterateAsync(source);
  for (let pending = steps.next(); ;) {
    const step = (yield new Awaited(pending)) as Step;
    if (step.done) return step.value;
    let returning = true;
    try {
      pending = steps.next(yield step.value);
      returning = false;
    } catch (error) {
      returning = false;
      if (!steps.throw) throw error;
      pending = steps.throw(error);
    } finally {
      if (returning && steps.return) yield new Awaited(steps.return(), true);
    }
  }
}
