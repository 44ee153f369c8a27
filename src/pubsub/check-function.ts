import { failure } from "../error.js";

/** Gives `callback` if it is a function. `who` is what it was passed to. */
export function checkFunction<F>(who: string, callback: F): F {
  if (typeof callback === "function") return callback;
  throw failure("bad-argument", who + " needs a function");
}
