import { current, taskError } from "./current.js";
import type { Routine } from "./operation.js";
import { report, reportFor } from "./report.js";

/** A `finally` block in a loop can refuse to end; it is abandoned after this many tries. */
const UNWIND_TRIES = 99;

/** Runs the routine's `finally` blocks, and reports any that throws or tries to wait. */
export function unwind(routine: Routine): void {
  try {
    // Returning again ends the block that waits, and goes on to the ones around it.
    for (let tries = 0; !routine.return(undefined).done && tries < UNWIND_TRIES;)
      if (!tries++)
        reportFor(
          current!,
          taskError(current!.name, "misuse", "waited in finally while cancelled: use defer"),
        );
  } catch (error) {
    if (current) reportFor(current, error);
    else report("finally", error);
  }
}

/** For a routine of the current task that has yielded something of its own: ends it, and throws. */
export function refuseYield(routine: Routine): never {
  unwind(routine);
  throw taskError(current!.name, "misuse", "used a bare yield: write yield* and an operation");
}
