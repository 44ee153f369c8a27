import { exactFixedText } from "./float.js";

/** A number with `decimals` digits after the point, rounded exactly. Up to nine, `scale` is 10 to that power. */
export function fixedText(value: unknown, decimals: number, scale: number): string {
  if (typeof value === "number" && decimals && decimals < 10 && (value || 1 / value > 0)) {
    const size = Math.abs(value);
    const whole = Math.floor(size);
    const fraction = (size - whole) * scale;
    const rounded = (fraction + 0.5) | 0;
    // Rounding never carries a product across a half, so only one that lands on it is in doubt.
    if (size < 1e15 && rounded - fraction < 0.5) {
      const head = (value < 0 ? "-" : "") + (rounded < scale ? whole : whole + 1);
      if (rounded * 10 >= scale && rounded < scale) return head + "." + rounded;
      return head + "." + ("" + (scale + rounded)).slice(1);
    }
  }
  return exactFixedText(value, decimals);
}
