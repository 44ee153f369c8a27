import { failure } from "../../error.js";
import { floatText, forcePoint } from "../exponent.js";
import { stringText } from "../field.js";
import { isInteger, radixText, unsignedText } from "../integer.js";
import { pad, truncate, withSign, zeroPad, zeroPadFloat } from "../pad.js";
import { charText, isNumeric, misfit, valueText } from "../value-text.js";
import type { TextOptions } from "./context.js";

function filled(text: string, options: TextOptions): string {
  return pad(text, options.width || 0, options.left ? "<" : ">", options.padChar || " ");
}

function signed(text: string, options: TextOptions): string {
  return withSign(text, options.sign ? "+" : options.space ? " " : "");
}

/** What is left of an integer in C's `char` or `short`. */
function narrowed(value: number | bigint, bits: number): number {
  const lowDigits = parseInt(unsignedText(value, 16, 64).slice(-4), 16);
  return (lowDigits << (32 - bits)) >> (32 - bits);
}

function integerText(value: unknown, letter: string, options: TextOptions, bits: number): string {
  const hasSign = "diz".indexOf(letter) >= 0;
  const radix = !letter ? options.radix || 10 : letter === "o" ? 8 : hasSign || letter === "u" ? 10 : 16;
  if (bits < 32 && isInteger(value)) value = narrowed(value, bits);
  let text = hasSign ? radixText(value, radix, "") : unsignedText(value, radix, bits);
  const isZero = text === "0";
  const precision = options.precision;
  const minus = text[0] === "-" ? "-" : "";
  text = isZero && precision === 0 && letter ? "" : text.slice(minus.length).padStart(precision || 0, "0");
  let prefix = "";
  if (options.sharp && radix === 8 && text[0] !== "0") text = "0" + text;
  if (letter === "p" || (options.sharp && !isZero)) prefix = radix === 16 ? "0x" : radix === 2 ? "0b" : "";
  text = minus + prefix + text;
  if (letter === "X") text = text.toUpperCase();
  if (hasSign) text = signed(text, options);
  const zeros = options.zero && !options.left && precision === undefined;
  return zeros ? zeroPad(text, options.width || 0, prefix.length) : filled(text, options);
}

function filledFloat(text: string, options: TextOptions): string {
  text = signed(text, options);
  return options.zero && !options.left ? zeroPadFloat(text, options.width || 0) : filled(text, options);
}

/** A value with no letter, as `print` shows it. */
function unlettered(value: unknown, options: TextOptions): string {
  if (typeof value === "boolean" && options.numericBool) return filled(value ? "1" : "0", options);
  if (!isNumeric(value)) return filled(valueText(value), options);
  const decimals = typeof value === "number" && options.precision !== undefined;
  if (isInteger(value) && !(decimals && (options.radix || 10) === 10))
    return integerText(value, "", options, 64);
  if (decimals) return convert(value, "f", options, 64);
  return filledFloat(options.sharp ? forcePoint(valueText(value)) : valueText(value), options);
}

/** The text of a built-in value under a printf letter, or none. `bits` is the size of an integer's C type. */
export function convert(value: unknown, letter: string, options: TextOptions, bits: number): string {
  if (!letter) return unlettered(value, options);
  const precision = options.precision === undefined ? -1 : options.precision;
  if (letter === "s") return filled(truncate(stringText(value), precision), options);
  if (letter === "c") return filled(charText(value), options);
  if (letter === "p" && value !== null && !isInteger(value)) throw misfit(value, "an address");
  if (letter === "p" && !value) return filled("(nil)", options);
  if ("diuoxXzp".indexOf(letter) >= 0) return integerText(value, letter, options, letter === "p" ? 64 : bits);
  if ("eEfFgG".indexOf(letter) < 0) throw failure("format", "%" + letter + " is not a conversion");
  const text = floatText(value, letter.toLowerCase(), precision, !!options.sharp);
  return filledFloat(letter < "a" ? text.toUpperCase() : text, options);
}
