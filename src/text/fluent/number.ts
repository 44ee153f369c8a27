import { decimalText } from "../integer.js";
import * as defaults from "../options.js";
import { charOption } from "../valid.js";
import { Formatter } from "./formatter.js";

/** The options that integers and floats share. A switch takes `false` to turn it off. */
export abstract class NumberFormatter<Value> extends Formatter<Value> {
  private _forceSign = defaults.forceSign;
  private _padSign = defaults.padSign;
  private _grouped = defaults.thousands;
  private _separator?: string;
  private _suffix?: string;
  /** @internal */
  _point = defaults.decimalComma ? "," : ".";

  /** A plus before a number that has no minus. */
  fsign(on = true): this {
    return this._with({ _forceSign: on });
  }

  /** The filling goes between the sign and the digits. */
  padSign(on = true): this {
    return this._with({ _padSign: on });
  }

  /** Groups the whole digits in threes: with commas, or with points where the decimal mark is a comma. */
  useThousands(on = true): this {
    return this._with({ _grouped: on });
  }

  /** Groups the whole digits in threes, with this character between. */
  thousands(separator: string): this {
    return this._with({ _grouped: true, _separator: charOption("thousands", separator) });
  }

  /** A unit that follows the number, inside the width. */
  suffix(text: string): this {
    return this._with({ _suffix: "" + text });
  }

  /** @internal Joins the parts of a number. `rest` is what follows the whole digits. */
  _join(negative: boolean, whole: string, rest: string): string {
    if (this._grouped) {
      const separator = this._separator || (this._point === "," ? "." : ",");
      for (let at = whole.length - 3; at > 0; at -= 3)
        whole = whole.slice(0, at) + separator + whole.slice(at);
    }
    const sign = negative ? "-" : this._forceSign ? "+" : "";
    const body = whole + rest + (this._suffix || "");
    return this._padSign ? sign + this._pad(body, sign.length) : this._pad(sign + body, 0);
  }
}

/** What `formatInt` and `formatIntSuffix` return. */
export class IntFormatter extends NumberFormatter<number | bigint> {
  toString(): string {
    const text = decimalText(this._value);
    return this._join(text[0] === "-", text.slice(text[0] === "-" ? 1 : 0), "");
  }
}

/**
 * An integer in decimal.
 *
 * @example
 * formatInt(123456).thousands(".").fsign(); // "+123.456"
 */
export function formatInt(value: number | bigint): IntFormatter {
  return new IntFormatter(value);
}

/**
 * An integer and its unit, aligned as one.
 *
 * @example
 * formatIntSuffix(64, "kB").left().mwidth(6); // "64kB  "
 */
export function formatIntSuffix(value: number | bigint, suffix: string): IntFormatter {
  return new IntFormatter(value).suffix(suffix);
}
