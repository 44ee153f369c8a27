import { failure } from "../error.js";

/** A value, an error, or nothing: `Result.end`, which ends a series and is compared with `===`. */
export type Result<T> =
  | { readonly ok: true; readonly value: T; readonly error?: undefined }
  | { readonly ok: false; readonly value?: undefined; readonly error: unknown };

/** @internal */
export const END: Result<never> = { ok: false, error: undefined };

/** @internal */
export function failed(error: unknown): Result<never> {
  return { ok: false, error };
}

/** @internal Why a series stopped. Undefined means its end, so a failure with no reason is given one. */
export function errorOf(last: Result<unknown>): unknown {
  if (last !== END) return last.error ?? failure("misuse", `threw ${last.error}: throw an Error`);
}

/** @internal Gives what a user handed to `produce`, if it is a result. */
export function checkResult<T>(result: Result<T>): Result<T> {
  if (typeof result?.ok === "boolean") return result;
  throw failure("bad-argument", "produce() needs a Result: use Result.of(item)");
}

/** Makes results. */
export const Result = {
  /** A result that holds `value`. */
  of<T>(value: T): Result<T> {
    return { ok: true, value };
  },
  /** A result that holds `error`. */
  failure: failed as (error: unknown) => Result<never>,
  /** The result that holds nothing. */
  end: END as Result<never>,
};
