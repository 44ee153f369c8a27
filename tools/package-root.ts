import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  if (existsSync(join(folder, "package.json"))) return folder;
  if (dirname(folder) === folder)
    throw new Error("Downbeat's package.json is missing: reinstall the package");
  return findRoot(dirname(folder));
}

/** The folder of Downbeat's package.json, whether this code runs from tools/ or from dist/. */
export const packageRoot = findRoot(dirname(fileURLToPath(import.meta.url)));

/** The absolute path of one of Downbeat's own files, such as `packagePath("targets/start.ts")`. */
export function packagePath(...parts: string[]): string {
  return join(packageRoot, ...parts);
}
