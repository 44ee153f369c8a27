// How this engine's strings hold characters: here, as UTF-16. A lone surrogate is a character of its own.

/** The index just after the character that starts at `at`. */
export function charEnd(text: string, at: number): number {
  // The two differ only at a surrogate pair, which XS on a board never has: it indexes by code point.
  return at + (text.codePointAt(at)! > text.charCodeAt(at) ? 2 : 1);
}

/** The character with this code point. */
export function fromCode(code: number): string {
  return String.fromCodePoint(code);
}
