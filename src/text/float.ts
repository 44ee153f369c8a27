import { scaledDigits } from "./digits.js";
import { misfit } from "./value-text.js";

/** "-" for a negative number, negative zero among them. Throws if `value` is no number. */
export function minusOf(value: unknown): string {
  if (typeof value !== "number") throw misfit(value, "a number");
  return value < 0 || 1 / value < 0 ? "-" : "";
}

/** `digits` with a point before the last `decimals` of them, if any. */
export function withPoint(digits: string, decimals: number): string {
  digits = digits.padStart(decimals + 1, "0");
  return decimals ? digits.slice(0, -decimals) + "." + digits.slice(-decimals) : digits;
}

/** `fixedText` without its short cut. */
export function exactFixedText(value: unknown, decimals: number): string {
  const minus = minusOf(value);
  const size = Math.abs(value as number);
  return (
    minus + (isFinite(size) ? withPoint(scaledDigits(size, decimals), decimals) : size > 0 ? "inf" : "nan")
  );
}
