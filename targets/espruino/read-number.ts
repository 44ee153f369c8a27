// Reads numbers for users' code. Espruino reads "0.3" inexactly, "010" as 8 and " 1 " not at all.

/** The decimal number at the start of `text`; NaN if there is none, or if it must be `whole` and is not. */
function read(text: string, whole: boolean): number {
  let at = text[0] === "-" || text[0] === "+" ? 1 : 0;
  const sign = text[0] === "-" ? -1 : 1;
  if (whole ? text.slice(at) === "Infinity" : text.startsWith("Infinity", at)) return sign / 0;
  const digits = () => {
    const start = at;
    while (text.charAt(at) >= "0" && text.charAt(at) <= "9") at++;
    return text.slice(start, at);
  };
  const head = digits();
  const tail = text[at] === "." ? (at++, digits()) : "";
  let end = at;
  let power = -tail.length;
  if (text[at] === "e" || text[at] === "E") {
    const minus = text[++at] === "-";
    if (minus || text[at] === "+") at++;
    const exponent = digits();
    if (exponent) {
      power += parseInt(exponent, 10) * (minus ? -1 : 1);
      end = at;
    }
  }
  if (!(head + tail) || (whole && end < text.length)) return NaN;
  // Up to 15 digits and a power of ten up to 22 are exact, which leaves one rounding.
  let figures = head + tail;
  while (figures[1] && figures[0] === "0") figures = figures.slice(1);
  if (Math.abs(power) > 22) return sign * parseFloat(figures + "e" + power);
  const scale = parseFloat("1e" + Math.abs(power));
  return sign * (power < 0 ? parseFloat(figures) / scale : parseFloat(figures) * scale);
}

export function readFloat(value: unknown): number {
  return typeof value === "number" ? value : read(("" + value).trim(), false);
}

/** `Number(value)` and `+value`. */
export function toNumber(value: unknown): number {
  if (typeof value !== "string") return +(value as number);
  const text = value.trim();
  return !text || ["0x", "0o", "0b"].includes(text.slice(0, 2).toLowerCase()) ? +text : read(text, true);
}
