import { hiddenRoot } from "./hidden-root.js";

const hidden = /* @__PURE__ */ hiddenRoot();

/**
 * Runs the body of an engine callback. Espruino reports an uncaught error only after every callback that is due,
 * and a `try...catch` in any of them erases it, even one that catches nothing. So it is put back afterwards.
 */
export function keepPendingError(body: () => void): void {
  const pending = hidden.except;
  body();
  if (pending !== undefined) hidden.except = pending;
}
