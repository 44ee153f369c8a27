import { failure } from "../error.js";
import { charEnd } from "./units.js";

/** `value`, if it is a whole number from `least` to `most`. */
export function wholeOption(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === "number" && value === (value | 0) && value >= least && value <= most) return value;
  throw failure(
    "bad-argument",
    name + " must be a whole number from " + least + " to " + most + ", not " + value,
  );
}

/** `value`, if it is one character. */
export function charOption(name: string, value: unknown): string {
  if (typeof value === "string" && charEnd(value, 0) === value.length) return value;
  throw failure("bad-argument", name + ' must be one character, not "' + value + '"');
}
