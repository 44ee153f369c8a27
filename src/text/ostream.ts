import { plainText } from "./plain-text.js";
import { charEnd } from "./units.js";

/** An object that prints itself, in `print` and in every format. */
export interface SelfPrinting {
  /** Writes the object's text to `stream`. */
  printTo(stream: OStream): void;
}

/** A step in a `print` call that acts on the stream, such as `endl`. */
export type Manipulator = (stream: OStream) => void;

/** What streams and formats can show. */
export type Printable =
  string | number | bigint | boolean | null | undefined | Uint8Array | Error | SelfPrinting;

/** `OStream` itself, as the base of Downbeat's streams that have a `write` of their own. */
export abstract class BulkStream {
  /** True where the stream shows ANSI colours. The logger colours its lines only then. */
  declare colour?: boolean;

  /** Takes one character. Returning false reports the end of the stream, which stops that write. */
  abstract put(char: string): boolean | void;

  /** Sends on whatever is buffered. */
  abstract flush(): void;

  /** Takes a whole text. Override it where that is faster than `put`. */
  abstract write(text: string): void;

  /** Ends a line. */
  newl(): void {
    this.write("\n");
  }

  /** Ends a line and flushes. */
  endl(): void {
    this.newl();
    this.flush();
  }

  /** Writes each value as `{}` would, with nothing between them. This is C++'s `<<`. */
  print(...values: (Printable | Manipulator)[]): this;
  print(): this {
    for (let index = 0; index < arguments.length; index++) {
      const value = arguments[index];
      if (typeof value === "function") value(this);
      else if (value && value.printTo) value.printTo(this);
      else this.write(plainText(value));
    }
    return this;
  }
}

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- It describes the class once it has its `write`.
declare abstract class CharStream extends BulkStream {
  write(text: string): void;
}

function withDefaultWrite(): typeof CharStream {
  BulkStream.prototype.write = function (text) {
    for (let at = 0; at < text.length;) {
      if (this.put(text.slice(at, (at = charEnd(text, at)))) === false) return;
    }
  };
  return BulkStream as typeof CharStream;
}

// The class gets its default `write` only in a program that names it, which spares the others that loop and
// every `put`.
/**
 * A destination for text. A subclass gives `put` and `flush`, and may give `write`, `newl` and `endl`.
 *
 * @example
 * cout.print("answer: ", 42, endl);
 */
export const OStream = /* @__PURE__ */ withDefaultWrite();
export type OStream = BulkStream;

/** In a `print` call: ends the line. */
export function newl(stream: OStream): void {
  stream.newl();
}

/** In a `print` call: ends the line and flushes. */
export function endl(stream: OStream): void {
  stream.endl();
}

/** In a `print` call: flushes. */
export function flush(stream: OStream): void {
  stream.flush();
}
