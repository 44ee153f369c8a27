import { transform, type TransformFailure } from "esbuild";
import type { Plugin } from "rollup";
import { UserError } from "../user-error.js";
import type { Position } from "./how.js";
import { shownPlace } from "./places.js";
import { isOwn } from "./resolve.js";
import { parseCode } from "./syntax.js";

/** The last result for each of Downbeat's own files, which every build reads at least twice. */
const compiled = new Map<string, { source: string; code: string; map: string }>();

/** Refuses bad JavaScript with its place, before any pass trips over it. */
function checkSyntax(source: string, id: string): null {
  try {
    parseCode(source);
    return null;
  } catch (error) {
    const { loc, message } = error as Error & { loc: Position };
    const place = shownPlace({ file: id, line: loc.line, column: loc.column + 1 });
    throw new UserError(`${place}: ${message.replace(/ \(\d+:\d+\)$/, "")}`);
  }
}

/** Removes types. It does not check them: `downbeat check` does. */
export function typescriptPlugin(): Plugin {
  return {
    name: "downbeat:typescript",
    async transform(source, id) {
      if (/\.[mc]?js$/.test(id) && !isOwn(id)) return checkSyntax(source, id);
      if (!/\.[mc]?ts$/.test(id)) return null;
      const known = compiled.get(id);
      if (known?.source === source) return { code: known.code, map: known.map };
      try {
        const { code, map } = await transform(source, {
          loader: "ts",
          target: "es2022",
          charset: "utf8",
          sourcefile: id,
          sourcemap: true,
          tsconfigRaw: { compilerOptions: { useDefineForClassFields: !isOwn(id) } },
        });
        if (isOwn(id)) compiled.set(id, { source, code, map });
        return { code, map };
      } catch (error) {
        const first = (error as TransformFailure).errors?.[0];
        if (!first?.location) throw error;
        const { line, column } = first.location;
        throw new UserError(`${shownPlace({ file: id, line, column: column + 1 })}: ${first.text}`);
      }
    },
  };
}
