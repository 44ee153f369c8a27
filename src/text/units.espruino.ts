// On Espruino a string holds UTF-8 bytes: most boards have no other kind, and the build writes every
// literal that way. A byte that belongs to no sequence is a character of its own.

export function charEnd(text: string, at: number): number {
  const lead = text.charCodeAt(at++);
  let left = lead < 0xc2 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  while (left-- && text.charCodeAt(at) >> 6 === 2) at++;
  return at;
}

export function fromCode(code: number): string {
  let tail = "";
  // `room` is the first value that no longer fits beside the lead byte's marker bits.
  let room = 0x80;
  while (code >= room) {
    room = tail ? room >> 1 : 0x20;
    tail = String.fromCharCode(0x80 | (code & 0x3f)) + tail;
    code >>= 6;
  }
  return String.fromCharCode((256 - 2 * room) | code) + tail;
}

/** Whether `text` is surely printable ASCII. Espruino's JSON escapes all else, far quicker than a loop could. */
export function isPlain(text: string): boolean {
  return JSON.stringify(text).length - text.length < 3;
}
