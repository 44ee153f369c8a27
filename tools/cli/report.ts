import { UserError } from "../user-error.js";
import { UsageError } from "./flags.js";

/** Prints why a command failed, and gives its exit code. Only a fault of Downbeat's own shows a stack. */
export function reportFailure(error: unknown): number {
  const explained = error instanceof UserError || (error instanceof Error && "syscall" in error);
  const text = explained ? error.message : ((error as Error | undefined)?.stack ?? String(error));
  process.stderr.write(`error: ${text}\n`);
  return error instanceof UsageError ? 2 : 1;
}
