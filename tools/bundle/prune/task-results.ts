// `yield* task` calls a method that no code spells, and brings in all the code for waiting. Many programs
// never keep a task, and so cannot wait for one. The trial gives that method a name, which counts as
// mentioned wherever a task is kept.
import type { AnyNode } from "acorn";
import { packagePath } from "../../package-root.js";
import { propertyName, stringValue } from "../syntax.js";

export const taskIterator = "_taskIterator";

const taskModule = packagePath("src/task/task.ts");
const symbol = "[Symbol.iterator]";

/** The module's code with that name in place of the symbol, and every position as it was. */
export function nameTaskIterator(code: string, id: string): string {
  return id === taskModule
    ? code.replace(`  ${symbol}() {`, `  ${taskIterator.padEnd(symbol.length)}() {`)
    : code;
}

const isSpawn = (node: AnyNode | null) => node?.type === "Identifier" && /^spawn(\$\d+)?$/.test(node.name);

/** The callee in `node` that makes a task only to drop it, or to return it as `spawn` and `add` do. */
function harmlessMakers(node: AnyNode): (AnyNode | null | undefined)[] {
  const calleeOf = (value?: AnyNode | null) => (value?.type === "CallExpression" ? value.callee : undefined);
  if (node.type === "ExpressionStatement") {
    const { expression } = node;
    return [
      calleeOf(
        expression.type === "YieldExpression" && expression.delegate ? expression.argument : expression,
      ),
    ];
  }
  const isAdd = node.type === "MethodDefinition" && propertyName(node) === "add";
  const maker = isAdd
    ? node.value
    : node.type === "FunctionDeclaration" && isSpawn(node.id)
      ? node
      : undefined;
  const values = maker?.body.body.flatMap((statement) => {
    if (statement.type === "VariableDeclaration") return statement.declarations.map(({ init }) => init);
    return statement.type === "ReturnStatement" ? [statement.argument] : [];
  });
  const callees = (values ?? []).map(calleeOf).filter((callee) => callee && propertyName(callee) === "_add");
  return [maker?.id, ...callees];
}

/** Gives a test, to be called on live nodes from the outside in, of whether one may get hold of a task. */
export function taskKeeping(): (node: AnyNode) => boolean {
  const harmless = new Set<unknown>();
  return (node) => {
    for (const maker of harmlessMakers(node)) harmless.add(maker);
    if (harmless.has(node)) return false;
    return (
      isSpawn(node) ||
      (node.type !== "MethodDefinition" && /^_?add$/.test(propertyName(node) ?? stringValue(node) ?? ""))
    );
  };
}

/** The core calls this all the time, so it counts only where the user's code spells it. */
export const taskGetter = "currentTask";

/** The other ways to a task: that function, and the scheduler's callbacks. */
export const taskSources = [taskGetter, "logger", "onError", "onMiss"];
