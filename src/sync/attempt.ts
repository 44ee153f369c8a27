import { currentTask, taskError } from "../task/current.js";
import type { Operation } from "../task/operation.js";
import { failed, type Result } from "./result.js";

/**
 * Runs `operation` and gives its value or its error as a `Result`. Cancelling passes through it.
 *
 * @example
 * const reply = yield* attempt(withTimeout(ms(50), replies.pop()));
 * if (reply.ok) use(reply.value);
 */
export function* attempt<T>(operation: Operation<T>): Operation<Result<T>> {
  if (!operation?.[Symbol.iterator])
    throw taskError(currentTask().name, "bad-argument", "must give attempt an operation, such as a future");
  try {
    return { ok: true, value: yield* operation };
  } catch (error) {
    return failed(error);
  }
}
