import { charEnd } from "./units.js";

/** How many code points `text` has. */
export function charCount(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; count++) at = text.charCodeAt(at) < 128 ? at + 1 : charEnd(text, at);
  return count;
}
