// The members of Math and Number that Espruino lacks or gets wrong.

export const Number_MAX_SAFE_INTEGER = 9007199254740991;
export const Number_MIN_SAFE_INTEGER = -9007199254740991;
export const Number_EPSILON = 2.220446049250313e-16;
export const Number_MIN_VALUE = 5e-324;

export function Number_isFinite(value: unknown): boolean {
  return typeof value == "number" && isFinite(value);
}

export function Number_isNaN(value: unknown): boolean {
  return typeof value == "number" && isNaN(value);
}

export function Number_isInteger(value: number): boolean {
  return Number_isFinite(value) && Math.floor(value) == value;
}

export function Number_isSafeInteger(value: number): boolean {
  return Number_isInteger(value) && Math.abs(value) <= Number_MAX_SAFE_INTEGER;
}

/** Espruino's misses a "0x" that follows a sign. */
export function global_parseInt(value: unknown, radix?: number): number {
  const text = ("" + value).trim();
  return text[0] == "-" ? -parseInt(text.slice(1), radix) : parseInt(text, radix);
}

export const Number_parseInt = global_parseInt;

/** Espruino's rounds halves away from zero, and overflows. */
export function Math_round(value: number): number {
  const below = Math.floor(value);
  return value - below >= 0.5 ? below + 1 : below;
}

export function Math_trunc(value: number): number {
  return value < 0 ? Math.ceil(value) : Math.floor(value);
}

export function Math_sign(value: number): number {
  return value > 0 ? 1 : value < 0 ? -1 : +value;
}

export function Math_imul(a: number, b: number): number {
  return ((a & 0xffff) * (b | 0) + (((a >>> 16) * (b | 0)) << 16)) | 0;
}

export function Math_clz32(value: number): number {
  let zeros = 32;
  for (let rest = value >>> 0; rest; rest >>>= 1) zeros--;
  return zeros;
}

export function Math_fround(value: number): number {
  return new Float32Array([value])[0];
}

/** Espruino's is exact only for small whole powers. */
export function Math_pow(base: number, exponent: number): number {
  if (exponent % 1 != 0 || Math.abs(exponent) > 1024)
    return exponent == 0.5 ? Math_sqrt(base) : Math.pow(base, exponent);
  let result = 1;
  for (let left = Math.abs(exponent), square = +base; left; left >>= 1, square *= square)
    if (left & 1) result *= square;
  return exponent < 0 ? 1 / result : result;
}

/** Espruino's gives 4.999999999999999 for 25. A step of Newton's method mends that. */
export function Math_sqrt(value: number): number {
  const root = Math.sqrt(value);
  return root && isFinite(root) ? (root + value / root) / 2 : root;
}

/** A logarithm that is whole where it should be, which a quotient of two is not. */
function logarithm(value: number, base: number): number {
  const result = Math.log(value) / Math.log(base);
  const whole = Math_round(result);
  return Math_pow(base, whole) == value ? whole : result;
}

export function Math_log10(value: number): number {
  return logarithm(value, 10);
}

export function Math_log2(value: number): number {
  return logarithm(value, 2);
}

export function Math_cbrt(value: number): number {
  const root = Math_sign(value) * Math.pow(Math.abs(value), 1 / 3);
  // One step of Newton's method makes the root of a cube exact.
  return root && isFinite(root) ? root - (root - value / (root * root)) / 3 : root;
}

export function Math_hypot(...values: number[]): number {
  return Math_sqrt(values.reduce((sum, value) => sum + value * value, 0));
}

/** Espruino's has a fraction. */
export function Date_now(): number {
  return Math.floor(Date.now());
}
