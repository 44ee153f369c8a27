import type { CheckedPrintf, PrintfValues } from "../check/printf.js";
import { charCount } from "../pad.js";
import { Context } from "./context.js";
import { TextStream } from "./text-stream.js";

/** Never ends, and so takes each piece whole. */
class TextCollector extends TextStream {
  /** @internal */
  _text = "";

  override put(char: string): void {
    this._text += char;
  }

  /** @internal */
  override _emit(context: Context, text: string): void {
    this._text += text;
    context.count += charCount(text);
  }
}

/**
 * Formats values as C's `sprintf` does.
 *
 * @throws "format" if the string is malformed or does not fit its arguments. For a literal, the compiler says so.
 * @example
 * sprintf("%-6s|%+.2f|%#x", "volts", 3.3, 255); // "volts |+3.30|0xff"
 */
export function sprintf<F extends string, A extends unknown[]>(
  template: CheckedPrintf<F, A>,
  ...values: PrintfValues<F, A>
): string;
export function sprintf(): string {
  const collector = new TextCollector();
  collector._format(new Context(), arguments[0], arguments, 1);
  return collector._text;
}
