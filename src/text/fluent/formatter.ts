import * as defaults from "../options.js";
import type { OStream, Printable } from "../ostream.js";
import { pad, sizeLimit } from "../pad.js";
import { charOption, wholeOption } from "../valid.js";
import { misfit, valueText } from "../value-text.js";

/**
 * A value and how to show it. Every method returns a changed copy, so a formatter can be kept and reused.
 *
 * @example
 * const column = formatInt(0).mwidth(6);
 * cout.print(column.of(1), column.of(20), endl);
 */
export abstract class Formatter<Value> {
  /** @internal */
  _value: Value;
  /** @internal */
  _width?: number;
  /** @internal */
  _fill?: string;
  /** @internal */
  _align?: string;

  constructor(value: Value) {
    this._value = value;
  }

  /** The same format for another value. */
  of(value: Value): this {
    return this._with({ _value: value });
  }

  /** The least width, in code points. */
  mwidth(width: number): this {
    return this._with({ _width: wholeOption("mwidth", width, 0, sizeLimit) });
  }

  /** What fills the width, in place of a space. */
  fill(char: string): this {
    return this._with({ _fill: charOption("fill", char) });
  }

  /** Puts the value at the left of its width. */
  left(): this {
    return this._with({ _align: "<" });
  }

  /** Puts the value at the right of its width, which is the default. */
  right(): this {
    return this._with({ _align: ">" });
  }

  /** Puts the value in the middle of its width. */
  center(): this {
    return this._with({ _align: "^" });
  }

  /** Writes the text. */
  printTo(stream: OStream): void {
    stream.write(this.toString());
  }

  /** The text. */
  abstract toString(): string;

  /** @internal */
  _with(changes: object): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this, changes);
  }

  /** @internal Fills `text` out to the width, less what is `taken` already. */
  _pad(text: string, taken: number): string {
    return pad(text, (this._width || 0) - taken, this._align || ">", this._fill || " ");
  }
}

/** What `formatStr` returns. */
export class StrFormatter extends Formatter<Printable> {
  toString(): string {
    return this._pad(valueText(this._value), 0);
  }
}

/** What `formatBool` returns. */
export class BoolFormatter extends Formatter<boolean> {
  private _numeric = defaults.bool === "num";

  /** `true` and `false`, which is the default. */
  text(): this {
    return this._with({ _numeric: false });
  }

  /** `1` and `0`. */
  num(): this {
    return this._with({ _numeric: true });
  }

  toString(): string {
    if (typeof this._value !== "boolean") throw misfit(this._value, "a boolean");
    return this._pad("" + (this._numeric ? +this._value : this._value), 0);
  }
}

/**
 * Text with a width, a fill and an alignment.
 *
 * @example
 * formatStr("OK").mwidth(6).left(); // "OK    "
 */
export function formatStr(value: Printable): StrFormatter {
  return new StrFormatter(value);
}

/**
 * A boolean as text or as a digit.
 *
 * @example
 * formatBool(false).num(); // "0"
 */
export function formatBool(value: boolean): BoolFormatter {
  return new BoolFormatter(value);
}
