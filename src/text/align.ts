// The commonest padding, for compiled formats. Each engine has its own quickest way.
import { pad } from "./pad.js";
import { valueText } from "./value-text.js";

/** `{:<8}` */
export function alignLeft(value: unknown, width: number): string {
  return pad(valueText(value), width, "<", " ");
}

/** `{:>8}` */
export function alignRight(value: unknown, width: number): string {
  return pad(valueText(value), width, ">", " ");
}
