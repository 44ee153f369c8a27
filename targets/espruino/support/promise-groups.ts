// The static members of Promise that combine several.
import { nameErrors } from "./errors.js";
import { take } from "./iteration.js";
import { global_Promise, Promise_resolve } from "./promise.js";

/** Gives what `keep` makes of each outcome, once all are in. A `keep` that throws ends it at once. */
function gather(source: unknown, keep: (value: unknown, failed: boolean) => unknown): global_Promise {
  return new global_Promise((resolve, reject) => {
    const results = take(source);
    let left = results.length;
    if (!left) resolve(results);
    results.forEach((item, index) => {
      const note = (failed: boolean) => (value: unknown) => {
        try {
          results[index] = keep(value, failed);
          if (!--left) resolve(results);
        } catch (error) {
          reject(error);
        }
      };
      Promise_resolve(item).then(note(false), note(true));
    });
  });
}

export function Promise_all(source: unknown): global_Promise {
  return gather(source, (value, failed) => {
    if (failed) throw value;
    return value;
  });
}

export function Promise_allSettled(source: unknown): global_Promise {
  return gather(source, (value, failed) =>
    failed ? { status: "rejected", reason: value } : { status: "fulfilled", value },
  );
}

export class global_AggregateError extends Error {
  override name = (nameErrors(), "AggregateError");
  errors: unknown[];

  constructor(errors: unknown, message?: string) {
    super(message);
    this.errors = take(errors);
  }
}

export function Promise_any(source: unknown): global_Promise {
  return new global_Promise((resolve, reject) => {
    gather(source, (value, failed) => (failed ? value : resolve(value))).then((errors) =>
      reject(new global_AggregateError(errors, "All promises were rejected")),
    );
  });
}

export function Promise_race(source: unknown): global_Promise {
  return new global_Promise((resolve, reject) =>
    take(source).forEach((item) => Promise_resolve(item).then(resolve, reject)),
  );
}
