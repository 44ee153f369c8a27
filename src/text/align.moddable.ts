// XS on a board pads by code point as it is (see count.moddable.ts).
import { valueText } from "./value-text.js";

export function alignLeft(value: unknown, width: number): string {
  const text = typeof value === "string" ? value : valueText(value);
  return text.padEnd("😀"[1] ? width + text.length - [...text].length : width);
}

export function alignRight(value: unknown, width: number): string {
  const text = typeof value === "string" ? value : valueText(value);
  return text.padStart("😀"[1] ? width + text.length - [...text].length : width);
}

export function alignDigits(text: string, width: number): string {
  return text.padStart(width);
}
