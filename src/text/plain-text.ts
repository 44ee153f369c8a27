/** The text of a value that has no spec and no `printTo`. */
export function plainText(value: unknown): string {
  return "" + value;
}
