import { charCount as countEach } from "./count.js";
import { isPlain } from "./units.espruino.js";

export function charCount(text: string): number {
  return isPlain(text) ? text.length : countEach(text);
}
