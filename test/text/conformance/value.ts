// A case's value is text, so that no engine's parser comes between: a letter for its C type, and then an
// int (i), a long long (l), a bool (b), a double's bits in hex (d) or a string (s). This runs on every engine.

export function decodeValue(code) {
  const text = code.slice(1);
  if (code[0] === "s") return text;
  if (code[0] === "b") return text === "1";
  if (code[0] !== "d") return parseFloat(text);
  const bytes = new Uint8Array(8);
  for (let at = 0; at < 8; at++) bytes[7 - at] = parseInt(text.slice(2 * at, 2 * at + 2), 16);
  return new Float64Array(bytes.buffer)[0];
}

/** What the oracle would print for `body`. */
export function outcome(body) {
  try {
    return "=" + body();
  } catch (error) {
    return error.code === "format" ? "!" : "threw " + error;
  }
}
