// Strings are UTF-8 already (see units.espruino.ts), and `set` copies one natively.
export function encodeUtf8(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  bytes.set(text as never);
  return bytes;
}
