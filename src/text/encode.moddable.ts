// XS keeps its strings as UTF-8, and hands over a copy natively.
export function encodeUtf8(text: string): Uint8Array {
  return new Uint8Array(
    (ArrayBuffer as unknown as { fromString(text: string): ArrayBuffer }).fromString(text),
  );
}
