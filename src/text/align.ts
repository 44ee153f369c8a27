// The commonest padding, for compiled formats. Each engine has its own quickest way.
import { charCount } from "./count.js";
import { valueText } from "./value-text.js";

// V8 is quicker to join a ready string than to repeat or to pad.
const runs = ["", " ", "  ", "   ", "    ", "     ", "      ", "       ", "        "];

function spaces(count: number): string {
  return count < 1 ? "" : count < runs.length ? runs[count] : " ".repeat(count);
}

/** `{:<8}` */
export function alignLeft(value: unknown, width: number): string {
  const text = valueText(value);
  return text + spaces(width - charCount(text));
}

/** `{:>8}` */
export function alignRight(value: unknown, width: number): string {
  const text = valueText(value);
  return spaces(width - charCount(text)) + text;
}

/** `alignRight` for a number's text, which needs no counting. */
export function alignDigits(text: string, width: number): string {
  return spaces(width - text.length) + text;
}
