// XS on a board indexes strings by code point. Only its builds for testing have surrogates.
export function charCount(text: string): number {
  return ("😀"[1] ? [...text] : text).length;
}
