import { failure, type DownbeatError, type ErrorCode } from "../error.js";
import type { Task } from "./task.js";

/** The task whose code is running. */
export let current: Task | undefined;

export function setCurrent(task: Task | undefined): void {
  current = task;
}

/**
 * The task that is running. It throws outside a task.
 *
 * @example
 * cout.print(schedulerTable(currentTask().scheduler));
 */
export function currentTask(): Task {
  if (!current) throw failure("misuse", "no task is running: use scheduler.add");
  return current;
}

/** An error whose message starts with the task's name. */
export function taskError(name: string, code: ErrorCode, text: string): DownbeatError {
  return failure(code, `task "${name}" ${text}`);
}
