// Async functions and async generators, over lowered generators that yield what they await.
import { resume, type Lowered } from "./generator.js";
import { closeIterator, iterate, type Step } from "./iteration.js";

interface AsyncSteps {
  next(value?: unknown): Promise<Step>;
  throw?(error: unknown): Promise<Step>;
  return?(): Promise<unknown>;
}

function wait(value: unknown, advance: (value: unknown, mode?: number) => void): void {
  Promise.resolve(value).then(advance, (error) => advance(error, 1));
}

export function runAsync(body: Lowered): Promise<unknown> {
  return new Promise((resolve, reject) => {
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

  constructor(value: unknown) {
    this._value = value;
  }
}

export function asyncGenerator(body: Lowered): AsyncSteps {
  // Calls are served in turn. Those that wait are the caller's own promises.
  const requests: (() => void)[] = [];
  const request = (mode: number) => (sent?: unknown) =>
    new Promise<Step>((resolve, reject) => {
      function answer<T>(settle: (outcome: T) => void, outcome: T): void {
        settle(outcome);
        requests.shift();
        if (requests.length) requests[0]();
      }
      function advance(value: unknown, how?: number): void {
        try {
          const { value: given, done } = resume.call(body, value, how);
          if (given instanceof Awaited) wait(given._value, advance);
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
  } as AsyncSteps;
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
    let closing = true;
    try {
      pending = steps.next(yield step.value);
      closing = false;
    } catch (error) {
      if (!steps.throw) throw error;
      pending = steps.throw(error);
      closing = false;
    } finally {
      if (closing && steps.return) yield new Awaited(steps.return());
    }
  }
}
