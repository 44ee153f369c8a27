import { exactFixedText } from "./float.js";

/** A number with `decimals` digits after the point, rounded exactly. */
export function fixedText(value: unknown, decimals: number): string {
  if (typeof value === "number" && value && decimals && decimals < 10) {
    const size = Math.abs(value);
    const whole = Math.floor(size);
    const scale = 10 ** decimals;
    const fraction = (size - whole) * scale;
    // Rounding never carries a product across a half, so only one that lands on it is in doubt.
    if (size < 1e15 && fraction % 1 !== 0.5) {
      const digits = (scale + Math.round(fraction)) | 0;
      return (value < 0 ? "-" : "") + (digits < 2 * scale ? whole : whole + 1) + "." + ("" + digits).slice(1);
    }
  }
  return exactFixedText(value, decimals);
}
