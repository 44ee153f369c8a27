import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { failure } from "../../src/error.js";
import { BulkStream } from "../../src/text/ostream.js";

/**
 * A stream over an open file descriptor. Each write is complete when it returns, so nothing is lost at
 * exit. Once the reader of a pipe has gone, text is dropped and `closed` is true.
 *
 * @example
 * cout.bind(new FdStream(openSync("out.txt", "w")));
 */
export class FdStream extends BulkStream {
  /** True once the other end has closed. */
  closed = false;
  private readonly _descriptor: number;

  constructor(descriptor: number) {
    super();
    if (!Number.isInteger(descriptor) || descriptor < 0) {
      throw failure("bad-argument", `${descriptor} is not a file descriptor: pass what openSync returns`);
    }
    this._descriptor = descriptor;
    this.colour = isatty(descriptor) && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  }

  put(char: string): boolean {
    this.write(char);
    return !this.closed;
  }

  override write(text: string): void {
    const bytes = Buffer.from(text);
    for (let sent = 0; sent < bytes.length && !this.closed;) {
      try {
        sent += writeSync(this._descriptor, bytes, sent);
      } catch (error) {
        const { code, message } = error as NodeJS.ErrnoException;
        if (code === "EPIPE" || code === "ECONNRESET") this.closed = true;
        // A non-blocking pipe is full: sleep a millisecond while its reader catches up.
        else if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
        else throw failure("io", `cannot write to file descriptor ${this._descriptor}: ${message}`);
      }
    }
  }

  flush(): void {}
}
