import { exactFixedText } from "./float.js";

// XS's toFixed is exact, but for very small and very large numbers and at a tie. A number is a tie when it
// is an odd multiple of 2^-(decimals + 1). An older XS also writes 0.4 with no decimals as "0.".
export function fixedText(value: unknown, decimals: number): string {
  const size = typeof value === "number" ? (value < 0 ? -value : value) : 0;
  return size > (decimals ? 1e-6 : 1) && size < 1e21 && decimals < 30 && (size * (2 << decimals)) % 2 !== 1
    ? (value as number).toFixed(decimals)
    : exactFixedText(value, decimals);
}
