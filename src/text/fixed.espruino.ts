import { exactFixedText } from "./float.js";

// Espruino's toFixed rounds wrongly, but is right for a value that is rounded already and has at most eight
// digits, six of them decimals. Rounding never carries a product across a half, so only one that lands on
// it is in doubt. Math is avoided, since finding it means searching every global.
export function fixedText(value: number, decimals: number, scale: number): string {
  let error = value * scale;
  const rounded = (error + (error < 0 ? -0.5 : 0.5)) | 0;
  error -= rounded;
  return typeof value === "number" &&
    error * error < 0.25 &&
    rounded * rounded < 1e16 &&
    decimals < 7 &&
    (rounded || value > 0)
    ? (rounded / scale).toFixed(decimals)
    : exactFixedText(value, decimals);
}
