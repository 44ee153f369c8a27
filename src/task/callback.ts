import { currentTask, taskError } from "./current.js";
import type { Operation } from "./operation.js";

/** What a callback that may wait has returned: an operation to run, or undefined for any other value. */
export function returnedOperation(value: unknown): Operation<unknown> | undefined {
  if (!value || typeof value !== "object") return undefined;
  const object = value as Partial<Operation<unknown> & { length: number; size: number; then: unknown }>;
  // An arrow function often returns a collection by accident, and those are iterable too.
  if (object[Symbol.iterator])
    return (object.length ?? object.size) === undefined ? (object as Operation<unknown>) : undefined;
  if (object.then)
    throw taskError(
      currentTask().name,
      "misuse",
      "got a promise from a callback: write function*, or return Future.from(promise)",
    );
  return undefined;
}
