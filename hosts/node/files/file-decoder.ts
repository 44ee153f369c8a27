import { TextDecoder } from "node:util";
import { failure } from "../../../src/error.js";

/** In hexadecimal. UTF-32's little-endian mark begins like UTF-16's, so it comes first. */
const MARKS = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["efbbbf", "utf-8"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

const STREAM = { stream: true };

/** Turns a file's bytes into text, by its byte-order mark, or else `encoding`, or else as UTF-8. */
export class FileDecoder {
  /** Set at the first bytes that are not text. The text before them has been given. */
  error: Error | undefined;
  private readonly name: string;
  private encoding: string | undefined;
  /** The first bytes, until it is clear whether they are a mark. */
  private head = Buffer.alloc(0);
  // A decoder does not say where it failed, so a second one stays a chunk behind and goes over it again.
  private decoders: [ahead: TextDecoder, behind: TextDecoder] | undefined;
  private lineFeeds = 0;
  private recent = "";

  constructor(name: string, encoding: string | undefined) {
    this.name = name;
    this.encoding = encoding;
  }

  /** The text of the next bytes. With none, it is the end of the file. */
  decode(chunk?: Uint8Array): string {
    const bytes = this.decoders ? chunk : this.begin(chunk);
    if (!this.decoders) return "";
    const [ahead, behind] = this.decoders;
    let text: string;
    let valid = true;
    try {
      text = ahead.decode(bytes, chunk && STREAM);
      behind.decode(bytes, STREAM);
    } catch {
      valid = false;
      text = validStart(behind, bytes ?? []);
    }
    // UTF-16 without a mark passes for UTF-8, but for its zeros.
    const zero = this.encoding ? -1 : text.indexOf("\0");
    if (zero >= 0) text = text.slice(0, zero);
    for (let at = 0; (at = text.indexOf("\n", at) + 1);) this.lineFeeds++;
    this.recent = (this.recent + text.slice(-24)).slice(-24);

    if (zero >= 0)
      this.fail(
        'has a zero byte, so it is binary, or UTF-16 with no byte-order mark: pass { encoding: "utf-16le" }',
      );
    else if (!valid && !chunk)
      this.fail(`ends inside a character: it is cut short, or it is not ${ahead.encoding}`);
    else if (!valid)
      this.fail(
        `is not ${ahead.encoding}: save it as UTF-8, or pass its { encoding }, such as "windows-1252"`,
      );
    return text;
  }

  /** Chooses the encoding if it can yet, and gives all the bytes so far. */
  private begin(chunk: Uint8Array | undefined): Uint8Array {
    const head = (this.head = Buffer.concat(chunk ? [this.head, chunk] : [this.head]));
    const start = head.toString("hex", 0, 4);
    if (chunk && MARKS.some(([mark]) => mark.length > start.length && mark.startsWith(start))) return head;
    this.encoding = MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? this.encoding;
    const open = () => new TextDecoder(this.encoding, { fatal: true });
    if (!this.encoding?.startsWith("utf-32")) this.decoders = [open(), open()];
    else this.error = failure("decode", `${this.name} is UTF-32: save it as UTF-8 or UTF-16`);
    return head;
  }

  private fail(problem: string): void {
    const before = this.recent.split(/[\r\n]/).pop();
    const place = `line ${this.lineFeeds + 1}` + (before ? `, after ${JSON.stringify(before)}` : "");
    this.error = failure("decode", `${this.name} (${place}) ${problem}`);
  }
}

function validStart(decoder: TextDecoder, bytes: Iterable<number>): string {
  let text = "";
  try {
    for (const byte of bytes) text += decoder.decode(Uint8Array.of(byte), STREAM);
  } catch {
    // This is the place that was looked for.
  }
  return text;
}
