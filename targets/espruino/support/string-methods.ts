// The methods of strings that Espruino lacks or gets wrong, installed as in array-methods.ts.
import { define } from "./array-methods.js";

export function method_trimEnd(): void {
  define(String, "trimEnd", function (this: string) {
    return ("." + this).trim().slice(1);
  });
}

export function method_trimStart(): void {
  define(String, "trimStart", function (this: string) {
    return (this + ".").trim().slice(0, -1);
  });
}

/** The code point whose UTF-8 starts at a byte. */
export function method_codePointAt(): void {
  define(String, "codePointAt", function (this: string, at = 0) {
    if (at < 0 || at >= this.length) return undefined;
    let point = this.charCodeAt(at);
    let more = point < 0xc0 ? 0 : point < 0xe0 ? 1 : point < 0xf0 ? 2 : 3;
    if (more) point &= 0x3f >> more;
    while (more--) point = (point << 6) | (this.charCodeAt(++at) & 0x3f);
    return point;
  });
}

export function method_search(): void {
  define(String, "search", function (this: string, pattern: RegExp) {
    const found = new RegExp(pattern.source, (pattern.flags || "").includes("i") ? "i" : "").exec(this);
    return found ? found.index : -1;
  });
}

export function method_split(): void {
  const split = "".split;
  define(String, "split", function (this: string, separator: never, limit?: number) {
    const parts = !this && typeof separator == "string" && separator ? [""] : split.call(this, separator);
    return limit === undefined ? parts : parts.slice(0, limit);
  });
}

type Match = string[] & { index: number };
type Replacement = string | ((...parts: unknown[]) => string);

function expand(replacement: Replacement, found: Match, text: string): string {
  if (typeof replacement == "function")
    return "" + replacement.apply(undefined, (found as unknown[]).concat([found.index, text]));
  const pattern = "" + replacement;
  let result = "";
  for (let at = 0; at < pattern.length; at++) {
    const sign = pattern[at] == "$" ? pattern.charAt(at + 1) : "";
    const part =
      sign == "$"
        ? "$"
        : sign == "&"
          ? found[0]
          : sign == "`"
            ? text.slice(0, found.index)
            : sign == "'"
              ? text.slice(found.index + found[0].length)
              : sign > "0" && sign <= "9"
                ? found[+sign]
                : undefined;
    result += part === undefined ? pattern.substr(at, 1) : (at++, part);
  }
  return result;
}

/** Espruino's knows neither `$&` nor a function beside a plain string. */
function replace(text: string, pattern: string | RegExp, replacement: Replacement, all: boolean): string {
  const isPlain = !(pattern instanceof RegExp);
  const repeats = isPlain ? all : (pattern.flags || "").includes("g");
  let result = "";
  let copied = 0;
  for (let from = 0; from <= text.length;) {
    let found: Match | null = null;
    if (isPlain) {
      const index = pattern === "" ? from : text.indexOf(pattern, from);
      if (index >= 0) (found = ["" + pattern] as Match).index = index;
    } else {
      pattern.lastIndex = from;
      found = pattern.exec(text) as Match | null;
      pattern.lastIndex = 0;
    }
    if (!found) break;
    result += text.slice(copied, found.index) + expand(replacement, found, text);
    copied = found.index + found[0].length;
    from = repeats ? copied + (found[0] ? 0 : 1) : Infinity;
  }
  return result + text.slice(copied);
}

export function method_replace(): void {
  define(String, "replace", function (this: string, pattern: string, replacement: Replacement) {
    return replace(this, pattern, replacement, false);
  });
}

export function method_replaceAll(): void {
  define(String, "replaceAll", function (this: string, pattern: string, replacement: Replacement) {
    return replace(this, pattern, replacement, true);
  });
}

/** Espruino finds nothing in an empty string, not even an empty one. */
export function method_includes(): void {
  const includes = "".includes;
  define(String, "includes", function (this: string, part: string, from?: number) {
    return part === "" || includes.call(this, part, from);
  });
}
