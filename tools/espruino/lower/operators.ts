// Mends the operators that Espruino evaluates differently.
import type { NodePath, Visitor } from "@babel/core";
import * as t from "@babel/types";
import {
  at,
  contains,
  expression,
  hasCall,
  isFunction,
  isPlainName,
  keyName,
  statement,
  support,
  temporary,
} from "../ast.js";
import type { Lowering } from "./context.js";

const isLogical = (operator: string) => ["&&=", "||=", "??="].includes(operator);

function mayAssign(node: t.Node): boolean {
  return (
    hasCall(node) ||
    contains(node, (part) => t.isAssignmentExpression(part) || t.isUpdateExpression(part), isFunction)
  );
}

export function mendOperators(file: t.File, lowering: Lowering): Visitor {
  const { isUsers, name, install } = lowering;
  const inUsers = (test: (node: t.Node) => boolean) => contains(file, (node) => test(node) && isUsers(node));
  const names =
    (...words: string[]) =>
    (node: t.Node) =>
      t.isIdentifier(node) && words.includes(node.name);
  const hasValueOf = inUsers(names("Date", "valueOf"));
  const tellsErrors = inUsers(names("TypeError", "name"));

  /** Makes the parts of a member safe to evaluate twice, adding to `steps` what that takes. */
  function steady(
    path: NodePath,
    target: t.MemberExpression,
    steps: t.Expression[],
  ): () => t.MemberExpression {
    for (const key of target.computed ? (["object", "property"] as const) : (["object"] as const)) {
      const part = target[key] as t.Expression;
      if (
        t.isThisExpression(part) ||
        t.isImmutable(part) ||
        (t.isIdentifier(part) && path.scope.getBinding(part.name)?.constant)
      )
        continue;
      const kept = temporary(path, name);
      steps.push(expression`${kept} = ${part}`);
      target[key] = t.identifier(kept);
    }
    return () => ({ ...t.cloneNode(target), loc: null });
  }

  function assignment(path: NodePath<t.AssignmentExpression>): void {
    const { node } = path;
    const { left, right, operator } = node;
    if (isLogical(operator) || !(t.isIdentifier(left) || t.isMemberExpression(left)) || !node.loc) return;
    const combined = (old: t.Expression) =>
      operator === "=" ? right : t.binaryExpression(operator.slice(0, -1) as "+", old, right);
    if (t.isIdentifier(left)) {
      if (operator === "**=")
        return void path.replaceWith(t.assignmentExpression("=", left, combined(t.cloneNode(left))));
      // Espruino reads the old value only after the right side has run.
      const changes = path.scope.getBinding(left.name)?.constantViolations ?? [];
      const meanwhile = (other: NodePath) =>
        other.isDescendant(path) ||
        other.getFunctionParent() !== path.getFunctionParent() ||
        path.scope.getBinding(left.name)!.scope.getFunctionParent() !== path.scope.getFunctionParent();
      if (operator !== "=" && mayAssign(right) && changes.some(meanwhile) && isUsers(node))
        Object.assign(node, { operator: "=", right: combined(t.cloneNode(left)) });
      return;
    }
    const resizes = keyName(left) === "length" && !t.isThisExpression(left.object);
    // It also makes a missing property before the right side runs, so that one made meanwhile is there twice.
    if (t.isSuper(left.object) || (!resizes && operator !== "**=" && !(mayAssign(right) && isUsers(node))))
      return;
    const steps: t.Expression[] = [];
    const target = steady(path, left, steps);
    if (resizes) steps.push(expression`${support("setLength")}(${left.object}, ${combined(target())})`);
    else {
      const value = temporary(path, name);
      steps.push(expression`${value} = ${combined(target())}`, expression`${target()} = ${value}`);
    }
    path.replaceWith(at(node, t.sequenceExpression(steps)));
  }

  return {
    AssignmentExpression: { exit: assignment },
    UpdateExpression(path) {
      const { argument, operator, prefix } = path.node;
      if (
        !t.isMemberExpression(argument) ||
        keyName(argument) !== "length" ||
        t.isThisExpression(argument.object)
      )
        return;
      const step = at(path.node, t.assignmentExpression(`${operator[0]}=`, argument, t.numericLiteral(1)));
      path.replaceWith(
        prefix ? step : t.binaryExpression(operator === "++" ? "-" : "+", step, t.numericLiteral(1)),
      );
    },
    BinaryExpression(path) {
      const { operator, left, right } = path.node;
      if (operator === "**")
        return void path.replaceWith(at(path.node, expression`${support("Math_pow")}(${left}, ${right})`));
      // Espruino compares two objects by their `valueOf`.
      if (!hasValueOf || (operator !== "===" && operator !== "!==") || !isUsers(path.node)) return;
      if (
        [left, right].some(
          (side) =>
            t.isLiteral(side) || t.isUnaryExpression(side) || t.isIdentifier(side, { name: "undefined" }),
        )
      )
        return;
      const same = expression`${support("identical")}(${left}, ${right})`;
      path.replaceWith(at(path.node, operator === "===" ? same : t.unaryExpression("!", same)));
    },
    CatchClause({ node }) {
      if (!tellsErrors || !t.isIdentifier(node.param) || !isUsers(node)) return;
      install("nameErrors");
      node.body.body.unshift(statement`${support("retype")}(${node.param.name});`);
    },
    Method({ node }) {
      // It knows an accessor only by a plain name. Babel defines one with a computed key by a call.
      if ((node.kind !== "get" && node.kind !== "set") || node.computed) return;
      if (t.isLiteral(node.key)) node.computed = true;
      else if (t.isIdentifier(node.key) && !isPlainName(node.key.name)) {
        Object.assign(node, { computed: true, key: t.stringLiteral(node.key.name) });
      }
    },
  };
}
