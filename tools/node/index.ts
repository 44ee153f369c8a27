import { packagePath } from "../package-root.js";
import type { Target } from "../target.js";
import { buildForNode } from "./build.js";
import { runOnNode } from "./run.js";

export const target: Target = {
  build: (options, folder) => buildForNode(options, folder, { start: packagePath("targets/node/start.ts") }),
  run: runOnNode,
};
