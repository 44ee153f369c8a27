import { getSystemErrorMap } from "node:util";
import { failure } from "../../../src/error.js";

/** Runs `action`, and gives what it throws our code, the file's name and plain words. */
export function onFile<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw fileError(verb, path, cause);
  }
}

/** An "io" error whose `cause` is Node's own. */
export function fileError(verb: string, path: string, cause: unknown): Error {
  const { errno, message } = cause as NodeJS.ErrnoException;
  const reason = (errno && getSystemErrorMap().get(errno)?.[1]) || message;
  return Object.assign(failure("io", `cannot ${verb} ${path}: ${reason}`), { cause });
}
