import { failure } from "../error.js";
import { BulkStream } from "./ostream.js";
import { decodeUtf8, encodeUtf8 } from "./utf8.js";

/**
 * A stream that writes UTF-8 into a fixed run of bytes. A write that does not fit throws "overflow" and
 * stores nothing; what was written before it stays.
 *
 * @example
 * const packet = new BufferStream(64).print("t=", 21.5).bytes;
 */
export class BufferStream extends BulkStream {
  private readonly _buffer: Uint8Array;
  private _size = 0;

  /** Writes into the caller's bytes, or into a buffer of its own of the given size. */
  constructor(buffer: Uint8Array | number) {
    super();
    if (typeof buffer === "number" && buffer >= 0 && buffer === (buffer | 0)) buffer = new Uint8Array(buffer);
    if (!(buffer instanceof Uint8Array)) {
      throw failure("bad-argument", "a BufferStream needs a Uint8Array or a whole number of bytes");
    }
    this._buffer = buffer;
  }

  /** The bytes written so far: a view, not a copy. */
  get bytes(): Uint8Array {
    return this._buffer.subarray(0, this._size);
  }

  /** The text written so far. */
  get text(): string {
    return decodeUtf8(this.bytes);
  }

  /** How many more bytes fit. */
  get room(): number {
    return this._buffer.length - this._size;
  }

  /** Starts again at the first byte. */
  clear(): void {
    this._size = 0;
  }

  put(char: string): void {
    this.write(char);
  }

  override write(text: string): void {
    const bytes = encodeUtf8(text);
    if (bytes.length > this.room) {
      throw failure(
        "overflow",
        "BufferStream has room for " +
          this.room +
          " more bytes, not " +
          bytes.length +
          ": enlarge or clear it",
      );
    }
    this._buffer.set(bytes, this._size);
    this._size += bytes.length;
  }

  flush(): void {}
}
