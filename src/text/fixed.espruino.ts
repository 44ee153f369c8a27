import { exactFixedText } from "./float.js";

// Espruino's toFixed rounds wrongly, but is right for a value that is rounded already and has at most
// eight digits, six of them decimals. Rounding never carries a product across a half, so only one that
// lands on it is in doubt.
export function fixedText(value: unknown, decimals: number): string {
  const scale = Math.pow(10, decimals);
  const size = typeof value === "number" ? Math.abs(value * scale) : 0;
  return size >= 1 && size < 1e8 && size % 1 !== 0.5 && decimals < 7
    ? (Math.round((value as number) * scale) / scale).toFixed(decimals)
    : exactFixedText(value, decimals);
}
