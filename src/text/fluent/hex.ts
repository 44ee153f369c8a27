import { unsignedText } from "../integer.js";
import { wholeOption } from "../valid.js";
import { Formatter } from "./formatter.js";

/** What `formatHex` returns. */
export class HexFormatter extends Formatter<number | bigint> {
  private _bare?: boolean;
  private _upper?: boolean;
  private _bits?: number;

  /** Whether `0x` comes first, as it does by default. */
  head(on = true): this {
    return this._with({ _bare: !on });
  }

  /** The digits A to F. The head stays `0x`. */
  upper(): this {
    return this._with({ _upper: true });
  }

  /** The digits a to f, which is the default. */
  lower(): this {
    return this._with({ _upper: false });
  }

  /** Shows every digit of an integer of this many bits, up to 64; with 0, only those needed. */
  leadingZeros(bits = 32): this {
    return this._with({ _bits: wholeOption("leadingZeros", bits, 0, 64) });
  }

  toString(): string {
    const count = ((this._bits || 0) + 3) >> 2;
    let digits = unsignedText(this._value, 16, count > 8 ? 64 : 32).padStart(count, "0");
    // A two's complement sheds the f's beyond its size, as long as the sign bit survives.
    while (this._value < 0 && count && digits.length > count && digits >= "f8") digits = digits.slice(1);
    return this._pad((this._bare ? "" : "0x") + (this._upper ? digits.toUpperCase() : digits), 0);
  }
}

/**
 * An integer in hexadecimal; a negative one as its two's complement.
 *
 * @example
 * formatHex(0x21f56d).upper(); // "0x21F56D"
 */
export function formatHex(value: number | bigint): HexFormatter {
  return new HexFormatter(value);
}
