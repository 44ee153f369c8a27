import { inTempFolder } from "../bundle/index.js";
import { packagePath } from "../package-root.js";
import { runProcess } from "../process.js";
import type { RunIo, RunOptions } from "../target.js";
import { buildForNode } from "./build.js";

/** Builds a program and runs it in a Node process of its own. */
export function runOnNode(options: RunOptions, io: RunIo): Promise<number> {
  return inTempFolder(async (folder) => {
    const built = await buildForNode(options, folder, {
      start: packagePath("targets/node/run.ts"),
      config: { duration: options.duration },
    });
    io.onBuilt?.(built);
    const stdin = io.stdout === process.stdout ? process.stdin : undefined;
    const args = ["--enable-source-maps", built.files[0]];
    return runProcess(process.execPath, args, io, { env: options.settings, stdin });
  });
}
