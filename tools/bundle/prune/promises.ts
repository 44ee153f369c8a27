// A promise calls `then` on whatever it is resolved with, so tasks and futures keep theirs once promises are about.
import type { AnyNode } from "acorn";
import { propertyName } from "../syntax.js";

export function makesPromises(node: AnyNode): boolean {
  if (node.type === "Identifier") return node.name === "Promise";
  return (
    node.type === "AwaitExpression" || ("async" in node && node.async) || ("await" in node && node.await)
  );
}

/**
 * The part of `node` that spells `then` or `Promise` but needs no method of Downbeat's. The core asks
 * `if (value.then)` only of what is no operation, and uses `Promise.resolve().then(job)` only to put off a job.
 */
export function harmlessThen(node: AnyNode): AnyNode | undefined {
  const isThenOf = (part: AnyNode) =>
    part.type === "MemberExpression" && propertyName(part) === "then" ? part.object : undefined;
  if (node.type === "IfStatement") return isThenOf(node.test)?.type === "Identifier" ? node.test : undefined;
  if (node.type !== "UnaryExpression" || node.operator !== "void" || node.argument.type !== "CallExpression")
    return undefined;
  const promise = isThenOf(node.argument.callee);
  const isEmpty =
    promise?.type === "CallExpression" &&
    promise.arguments.length === 0 &&
    promise.callee.type === "MemberExpression" &&
    promise.callee.object.type === "Identifier" &&
    promise.callee.object.name === "Promise";
  return isEmpty ? node.argument.callee : undefined;
}
