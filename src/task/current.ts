import { failure, type DownbeatError, type ErrorCode } from "../error.js";
import type { Task } from "./task.js";

/** The task whose code is running. */
export let current: Task | undefined;

export function setCurrent(task: Task | undefined): void {
  current = task;
}

export function currentTask(): Task {
  if (!current) throw failure("misuse", "an operation ran outside a task: use scheduler.add");
  return current;
}

/** An error whose message starts with the task's name. */
export function taskError(name: string, code: ErrorCode, text: string): DownbeatError {
  return failure(code, `task "${name}" ${text}`);
}
