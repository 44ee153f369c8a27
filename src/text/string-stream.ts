import { BulkStream } from "./ostream.js";

/**
 * A stream that collects its text in a string.
 *
 * @example
 * new StringStream().print("x = ", 1).text; // "x = 1"
 */
export class StringStream extends BulkStream {
  /** Everything written so far. Assign `""` to start again. */
  text = "";

  put(char: string): void {
    this.text += char;
  }

  override write(text: string): void {
    this.text += text;
  }

  flush(): void {}
}
