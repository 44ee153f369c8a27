// The static members of Object, Array and String that Espruino lacks or gets wrong.
import { iteratorMethod, take } from "./iteration.js";
import { identical, type Bag } from "./objects.js";

export function Object_is(a: unknown, b: unknown): boolean {
  return a === 0 ? b === 0 && 1 / a == 1 / b : identical(a, b) || (a !== a && b !== b);
}

export function Object_hasOwn(object: object, key: string): boolean {
  return Object.prototype.hasOwnProperty.call(object, key);
}

export function Object_fromEntries(entries: unknown): Bag {
  const object: Bag = {};
  (take(entries) as [string, unknown][]).forEach((entry) => (object[entry[0]] = entry[1]));
  return object;
}

export function Array_of(...items: unknown[]): unknown[] {
  return items;
}

export function Array_from(
  source: ArrayLike<unknown>,
  change?: (item: unknown, index: number) => unknown,
  self?: unknown,
): unknown[] {
  const list = iteratorMethod(source) ? take(source) : source;
  const items = [];
  for (let index = 0; index < list.length; index++)
    items.push(change ? change.call(self, list[index], index) : list[index]);
  return items;
}

/** Strings are held as UTF-8. */
export function String_fromCodePoint(...points: number[]): string {
  let text = "";
  points.forEach((point) => {
    let more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    text += String.fromCharCode(more ? ((0xff80 >> more) & 0xff) | (point >> (6 * more)) : point);
    while (more--) text += String.fromCharCode(0x80 | ((point >> (6 * more)) & 0x3f));
  });
  return text;
}

export function String_raw(parts: { raw: string[] }, ...values: unknown[]): string {
  return parts.raw.reduce((text, part, index) => text + values[index - 1] + part);
}

/** Espruino's spoils the bytes beyond ASCII. */
export function global_encodeURIComponent(value: unknown): string {
  const escape = (char: string) =>
    char.charCodeAt(0) < 0x80
      ? encodeURIComponent(char)
      : "%" + char.charCodeAt(0).toString(16).toUpperCase();
  return ("" + value).split("").map(escape).join("");
}
