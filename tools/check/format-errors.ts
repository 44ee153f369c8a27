import type { Diagnostic } from "typescript";
import { ts } from "./compiler.js";

/** The readable sentence inside the type error that a bad format string causes, if this is one. */
export function formatSentence(diagnostic: Diagnostic): string | undefined {
  const text = ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n");
  const quoted = /FormatError<("(?:[^"\\]|\\.)*")>/.exec(text)?.[1];
  return quoted && (JSON.parse(quoted) as string);
}
