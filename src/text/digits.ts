// Exact digits, on engines that have bigint and a sound String(number).

/** The digits of `size` × 10^`power`, rounded to a whole number, ties to even. `size` is finite and ≥ 0. */
export function scaledDigits(size: number, power: number): string {
  let below = 1n;
  for (; size % 1; below *= 256n) size *= 256;
  let above = BigInt(size);
  if (power < 0) below *= 10n ** BigInt(-power);
  else above *= 10n ** BigInt(power);
  const whole = above / below;
  // Adding the parity tips an exact half upwards only when `whole` is odd.
  return "" + ((above % below) * 2n + (whole % 2n) > below ? whole + 1n : whole);
}

/** ECMAScript's `String(value)`, for a finite value. */
export function shortestText(value: number): string {
  return "" + value;
}

/** The digits of a negative integer's 64-bit two's complement. */
export function wrappedDigits(value: number | bigint, radix: number): string {
  return BigInt.asUintN(64, BigInt(value)).toString(radix);
}
