declare const unit: unique symbol;

/** A length of time in whole microseconds, made by `us`, `ms` or `seconds`. */
export type Duration = number & { readonly [unit]: "make a Duration with us(), ms() or seconds()" };

/** A duration of `n` microseconds, rounded to a whole one. */
export function us(n: number): Duration {
  // Espruino's Math.round passes through an integer, which Infinity and NaN do not survive.
  return Math.floor(+n + 0.5) as Duration;
}

/** A duration of `n` milliseconds. */
export function ms(n: number): Duration {
  return us(n * 1e3);
}

/** A duration of `n` seconds. */
export function seconds(n: number): Duration {
  return us(n * 1e6);
}
