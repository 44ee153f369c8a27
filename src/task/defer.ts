import { returnedOperation } from "./callback.js";
import { currentTask, taskError } from "./current.js";
import type { Operation, Routine } from "./operation.js";

function* cleanUp(body: () => unknown): Routine<void> {
  const operation = returnedOperation(body());
  if (operation) yield* operation;
}

/**
 * Has `body` run when this task ends, however it ends, without suspending the caller. Cleanups run
 * after the task's children have ended, the latest first. They may wait, and cannot be cancelled.
 *
 * @example
 * yield* defer(function* () { motor.write(false); yield* sleep(ms(50)); });
 */
export function* defer(body: (() => Operation<unknown>) | (() => void)): Operation<void> {
  const task = currentTask();
  if (typeof body !== "function")
    throw taskError(task.name, "bad-argument", "gave defer no function: pass the function, do not call it");
  const cleanup = cleanUp(body);
  (task._cleanups ??= []).push(cleanup);
  task._strand?._claim(cleanup as object);
}
