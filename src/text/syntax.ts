// What the two parsers share.
import { failure, type DownbeatError } from "../error.js";
import { charEnd } from "./units.js";

/** The error for a fault at index `at` of a format. */
export function formatError(template: string, at: number, cause: string): Error {
  // Counted in code points, so that every engine names the same position.
  let position = 0;
  for (let index = 0; index < at; index = charEnd(template, index)) position++;
  return failure("format", 'format "' + template + '" at position ' + position + ": " + cause);
}

/** Gives an error of the engine the position of the field that met it. Any other is left as it is. */
export function located(error: unknown, template: string, at: number): unknown {
  const fault = error as DownbeatError | undefined;
  return fault && fault.code === "format" ? formatError(template, at, fault.message) : error;
}

export function checkTemplate(template: unknown): void {
  if (typeof template !== "string")
    throw failure("format", "a format must be a string, not " + typeof template);
}

export function isDigit(char: string | undefined): boolean {
  return !!char && char >= "0" && char <= "9";
}
