import { TextDecoder } from "node:util";
import { failure } from "../../../src/error.js";
import { generate } from "../../../src/pubsub/generate.js";
import { Publisher } from "../../../src/pubsub/publisher.js";
import type { Series } from "../../../src/sync/series.js";
import { readChunks } from "./file-bytes.js";
import { FileDecoder } from "./file-decoder.js";

/** How a `FileStream` reads. */
export interface FileStreamOptions {
  /** The encoding of a file that has no byte-order mark, as `TextDecoder` names it; UTF-8 unless set. */
  encoding?: string;
}

/**
 * Publishes a text file in chunks, from its start for each subscriber. The file is open only while a
 * flow reads it.
 *
 * @example
 * new FileStream("log.txt").pipe(new LineSplitter()).pipe(new Collector());
 */
export class FileStream extends Publisher<string> {
  /** @internal */
  private readonly _path: string;
  /** @internal */
  private readonly _encoding: string | undefined;

  constructor(path: string, { encoding }: FileStreamOptions = {}) {
    super();
    this._path = path;
    this._encoding = encoding;
    try {
      new TextDecoder(encoding);
    } catch {
      throw failure("bad-argument", `unknown encoding "${encoding}": pass one such as "windows-1252"`);
    }
  }

  /** A series of the file's text. Bytes that are not text fail it, after the text before them. */
  publish(): Series<string> {
    const path = this._path;
    const decoder = new FileDecoder(path, this._encoding);
    return generate<string>(function* (emit) {
      function* take(bytes?: Uint8Array) {
        const text = decoder.decode(bytes);
        if (text) yield* emit(text);
        if (decoder.error) throw decoder.error;
      }
      yield* readChunks(path, take);
      yield* take();
    });
  }

  /** The same as `publish`, for `AnyPublisher` and for reading without a subscriber. */
  generate(): Series<string> {
    return this.publish();
  }
}
