import { failure } from "../../error.js";
import { checkedSize } from "../field.js";
import { isInteger } from "../integer.js";
import { sizeLimit } from "../pad.js";
import { isDigit } from "../syntax.js";
import { charEnd } from "../units.js";
import type { TextOptions } from "./context.js";

/** One conversion of a printf format. */
export interface Conversion {
  _options: TextOptions;
  _letter: string;
  /** The size of the C type that its length letters name. */
  _bits: number;
  /** The index just after it. */
  _end: number;
}

function isOneOf(char: string | undefined, choices: string): boolean {
  return !!char && choices.indexOf(char) >= 0;
}

/** Reads the conversion whose `%` is just before `at`. `next` gives the argument for each `*`. */
export function scan(template: string, at: number, next: () => unknown): Conversion {
  const options: TextOptions = {};
  const size = (): number => {
    if (template[at] === "*") {
      at++;
      const value = next();
      return isInteger(value) && value < 0 ? -checkedSize(-value) : checkedSize(value);
    }
    let value = 0;
    while (isDigit(template[at])) value = value * 10 + +template[at++];
    if (value > sizeLimit) throw failure("format", "a width or precision is at most " + sizeLimit);
    return value;
  };

  for (; isOneOf(template[at], "-+ #0"); at++) {
    const flag = template[at];
    if (flag === "-") options.left = true;
    else if (flag === "+") options.sign = true;
    else if (flag === " ") options.space = true;
    else if (flag === "#") options.sharp = true;
    else options.zero = true;
  }
  const width = size();
  if (width < 0) options.left = true;
  if (width) options.width = Math.abs(width);
  if (template[at] === ".") {
    at++;
    const precision = size();
    if (precision >= 0) options.precision = precision;
  }
  let bits = 32;
  // "z" is C's length letter before an integer conversion, and otherwise Phoenix's conversion.
  for (
    ;
    isOneOf(template[at], "hHlLjt") || (template[at] === "z" && isOneOf(template[at + 1], "diuoxX"));
    at++
  ) {
    bits = template[at] === "h" ? (bits < 32 ? 8 : 16) : template[at] === "H" ? bits : 64;
  }
  const letter = template.slice(at, charEnd(template, at));
  const isLetter = (letter >= "a" && letter <= "z") || (letter >= "A" && letter <= "Z");
  if (!isLetter && letter !== "%") {
    const cause = letter ? 'unexpected "' + letter + '"' : "the format ends inside a conversion";
    throw failure("format", cause + '; write "%%" for a percent sign');
  }
  return { _options: options, _letter: letter, _bits: bits, _end: at + 1 };
}
