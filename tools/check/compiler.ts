import { createRequire } from "node:module";
import type TypeScript from "typescript";

// With `import`, Node first scans all 9 MB of the compiler for the names that it exports.
export const ts = createRequire(import.meta.url)("typescript") as typeof TypeScript;

/** The innermost node at `position`. */
export function nodeAt(node: TypeScript.Node, position: number): TypeScript.Node {
  const child = ts.forEachChild(node, (part) =>
    part.pos <= position && position < part.end ? part : undefined,
  );
  return child ? nodeAt(child, position) : node;
}
