import type { Diagnostic } from "typescript";
import { ts } from "./compiler.js";

/** Whether the compiler knew only that the argument might not fit, which is too little to refuse JavaScript. */
export function isDoubt(diagnostic: Diagnostic): boolean {
  return /^Argument of type '[^']* \| /.test(ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n"));
}

/** The readable sentence inside the type error that a bad format string causes, if this is one. */
export function formatSentence(diagnostic: Diagnostic): string | undefined {
  const text = ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n");
  const quoted = /FormatError<("(?:[^"\\]|\\.)*")>/.exec(text)?.[1];
  return quoted && (JSON.parse(quoted) as string);
}
