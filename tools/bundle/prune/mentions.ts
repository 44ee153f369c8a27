// What the user's code could do to Downbeat's objects. In doubt, the answer is "anything".
import type { AnyNode } from "acorn";
import { propertyName, stringValue, walk } from "../syntax.js";
import { taskGetter } from "./task-results.js";

export interface Mentions {
  /** Every name that it spells as a property or a string, and `taskGetter` in any role. */
  names: Set<string>;
  /** Whether it can reach a public member without spelling its name. */
  open: boolean;
}

/** Ways to run unseen code, to list members, or to hand an object to a console. */
const reflection = /^(eval|Function|Reflect|Proxy|globalThis|global|require|Modules)$/;
const reflectiveMembers = /^(getOwnProperty\w+|getPrototypeOf|__proto__|prototype)$/;

function isNumeric(node: AnyNode, counters: Set<string>): boolean {
  switch (node.type) {
    case "Literal":
      return typeof node.value === "number";
    case "UpdateExpression":
      return true;
    case "Identifier":
      return counters.has(node.name);
    case "BinaryExpression":
      return node.operator !== "+" || isNumeric(node.left, counters) || isNumeric(node.right, counters);
    default:
      return false;
  }
}

/** The variables that only ever hold numbers: each of their names is bound only as `i = 0`, and counted. */
function countersIn(module: AnyNode): Set<string> {
  const numeric = new Set<string>();
  const other = new Set<string>();
  const bind = (pattern: AnyNode | null | undefined, value?: AnyNode | null): void => {
    if (!pattern || pattern.type === "MemberExpression") return;
    const into = pattern.type === "Identifier" && value && isNumeric(value, new Set()) ? numeric : other;
    walk(pattern, (node) => void (node.type === "Identifier" && into.add(node.name)));
  };
  walk(module, (node) => {
    if (node.type === "VariableDeclarator") bind(node.id, node.init);
    else if (node.type === "AssignmentExpression") bind(node.left, node.right);
    else if (node.type === "ForInStatement" || node.type === "ForOfStatement") bind(node.left);
    else if (node.type === "CatchClause") bind(node.param);
    else if (node.type === "ImportDeclaration") node.specifiers.forEach((specifier) => bind(specifier.local));
    else if ("params" in node) node.params.forEach((parameter) => bind(parameter));
  });
  return new Set([...numeric].filter((name) => !other.has(name)));
}

function isPlainKey(key: AnyNode, counters: Set<string>): boolean {
  const isSymbol =
    key.type === "MemberExpression" && key.object.type === "Identifier" && key.object.name === "Symbol";
  return isSymbol || key.type === "Literal" || isNumeric(key, counters);
}

/** Adds what one of the user's modules mentions. */
export function addMentions(module: AnyNode, mentions: Mentions): void {
  const counters = countersIn(module);
  walk(module, (node) => {
    const name = propertyName(node) ?? stringValue(node);
    if (name !== undefined) mentions.names.add(name);
    if (node.type === "Identifier" && node.name === taskGetter) mentions.names.add(taskGetter);
    mentions.open ||=
      (node.type === "Identifier" && reflection.test(node.name)) ||
      node.type === "ImportExpression" ||
      (name !== undefined && reflectiveMembers.test(name)) ||
      ("computed" in node &&
        node.computed &&
        !isPlainKey("key" in node ? node.key : node.property, counters));
  });
}
