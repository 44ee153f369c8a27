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
