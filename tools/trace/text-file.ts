import { createReadStream } from "node:fs";
import { UserError } from "../user-error.js";

/** A longer line is taken in pieces of about this many characters. */
const LONGEST_LINE = 65_536;

// Judged by where the zero bytes of ASCII fall, because a serial log can begin with noise that looks like a
// byte-order mark, and a cut one has none.
function encodingOf(bytes: Buffer): string {
  let little = 0;
  let big = 0;
  for (let at = 0; at + 1 < bytes.length; at += 2) {
    if (bytes[at] && !bytes[at + 1]) little++;
    if (!bytes[at] && bytes[at + 1]) big++;
  }
  if (Math.abs(little - big) < bytes.length / 8) return "utf-8";
  return little > big ? "utf-16le" : "utf-16be";
}

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** Says why a file could not be read or written. */
export function fileError(verb: string, path: string, error: unknown): UserError {
  const { code, message } = error as NodeJS.ErrnoException;
  return new UserError(`cannot ${verb} ${path}: ${REASONS[code!] ?? message}`);
}

/** Gives `take` each line of a UTF-8 or UTF-16 file, whatever ends them, without holding the whole file. */
export async function readLines(path: string, take: (line: string) => void): Promise<void> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = "";
  try {
    for await (const bytes of createReadStream(path) as AsyncIterable<Buffer>) {
      decoder ??= new TextDecoder(encodingOf(bytes));
      // A final CR is held back, since an LF may follow in the next piece.
      const lines = (rest + decoder.decode(bytes, { stream: true })).split(/\r\n|\n|\r(?!$)/);
      rest = lines.at(-1)!.length > LONGEST_LINE ? "" : lines.pop()!;
      for (const line of lines) take(line);
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? fileError("read", path, error) : error;
  }
  if (rest) take(rest.replace(/\r$/, ""));
}
