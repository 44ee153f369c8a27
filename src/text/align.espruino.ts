// A call costs as much as all the rest, so plain text and small integers make none.
import { pad } from "./pad.js";
import { valueText } from "./value-text.js";

export function alignLeft(value: unknown, width: number): string {
  return typeof value === "string" && JSON.stringify(value).length - value.length < 3
    ? value.padEnd(width)
    : pad(valueText(value), width, "<", " ");
}

export function alignRight(value: unknown, width: number): string {
  return (
    typeof value === "number"
      ? value === (value | 0)
      : typeof value === "string" && JSON.stringify(value).length - value.length < 3
  )
    ? ("" + value).padStart(width)
    : pad(valueText(value), width, ">", " ");
}

export function alignDigits(text: string, width: number): string {
  return text.padStart(width);
}
