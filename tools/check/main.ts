import type { Node, SourceFile, TypeChecker } from "typescript";
import { ts } from "./compiler.js";
import { kindOf } from "./dropped.js";
import { problemOf, type Problem } from "./problem.js";

function isNamedElsewhere(node: Node, name: Node): boolean {
  if (ts.isIdentifier(node)) return node !== name && node.text === name.getText();
  return !!ts.forEachChild(node, (child) => isNamedElsewhere(child, name));
}

/** Reports a default export that cannot be a task, and a `main` that nothing would start. */
export function checkMain(file: SourceFile, checker: TypeChecker): Problem[] {
  const module = checker.getSymbolAtLocation(file);
  const exported = module && checker.tryGetMemberInModuleExports("default", module);
  if (!exported) {
    const name = file.statements
      .filter(ts.isFunctionDeclaration)
      .find((it) => it.asteriskToken && it.name?.text === "main")?.name;
    if (!name || isNamedElsewhere(file, name)) return [];
    return [problemOf(name, "main never runs: write export default function* main")];
  }

  const type = checker.getTypeOfSymbol(exported);
  const results = type.getCallSignatures().map((signature) => signature.getReturnType());
  const mayRun =
    [type, ...results].some((it) => it.flags & ts.TypeFlags.Any) || results.some((it) => kindOf(it, checker));
  const declaration = exported.declarations?.find((node) => node.getSourceFile() === file);
  // A generator that yields the wrong thing is reported at its yield.
  if (mayRun || !declaration || results.some((it) => it.getSymbol()?.name === "Generator")) return [];
  return [
    problemOf(
      declaration,
      "the default export runs as a task, so it must be a generator function: write function*",
    ),
  ];
}
