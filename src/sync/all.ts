import type { Operation } from "../task/operation.js";
import { select, type Yielded } from "./select.js";

/**
 * Runs the operations side by side and gives all their results. The first error, or cancelling the
 * caller, cancels those that have not ended and drops the results of those that have.
 *
 * @example
 * const [heat, damp] = yield* all([readHeat(), readDamp()]);
 */
export function* all<const O extends readonly Operation<unknown>[]>(
  operations: O,
): Operation<{ -readonly [K in keyof O]: Yielded<O[K]> }> {
  const values: unknown[] = [];
  yield* select("all", operations, operations?.length, (value, index) => (values[index] = value));
  return values as never;
}
