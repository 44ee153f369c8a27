import { charCount } from "./count.js";
import { charEnd } from "./units.js";

export { charCount };

/** The most that a width or a precision may be. */
export const sizeLimit = 999;

/** The first `count` code points of `text`; all of it if `count` is below zero. */
export function truncate(text: string, count: number): string {
  if (count < 0) return text;
  let at = 0;
  while (count-- && at < text.length) at = charEnd(text, at);
  return text.slice(0, at);
}

/** Fills `text` out to `width` code points. `align` is "<", ">" or "^". */
export function pad(text: string, width: number, align: string, fill: string): string {
  const room = width && width - charCount(text);
  if (room < 1) return text;
  if (align === "<") return text + fill.repeat(room);
  if (align === ">") return fill.repeat(room) + text;
  return fill.repeat(room >> 1) + text + fill.repeat((room + 1) >> 1);
}

/** Puts `sign` before a number's text, unless it has a minus. */
export function withSign(text: string, sign: string): string {
  return text[0] === "-" ? text : sign + text;
}

/** Fills a number's text out with zeros, after its sign and a prefix of `prefixLength`. */
export function zeroPad(text: string, width: number, prefixLength: number): string {
  const at = text < "0" ? prefixLength + 1 : prefixLength;
  return text.slice(0, at) + text.slice(at).padStart(width - at, "0");
}

/** `zeroPad` for a float, where `nan` and `inf` get spaces. */
export function zeroPadFloat(text: string, width: number): string {
  return text.slice(-1) > "9" ? text.padStart(width) : zeroPad(text, width, 0);
}
