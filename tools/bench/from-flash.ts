import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { inTempFolder, writeBundle } from "../bundle/index.js";
import { bundleForEspruino } from "../espruino/build.js";
import { findEngine } from "../espruino/engine.js";
import { captureProcess } from "../process.js";
import type { BuildOptions } from "../target.js";
import { patience } from "./engines.js";

// Functions that are read from Storage keep their text there, as on a board. This script's own blocks count.
const loader = `
echo(false);
require("Storage").write("app", require("fs").readFileSync("main.js"));
setTimeout(function () {
  eval(require("Storage").read("app"));
  var most = 0, left = 30;
  setInterval(function () {
    most = Math.max(most, process.memory().usage);
    if (!--left) { print("\\nblocks:", most); quit(); }
  }, 50);
}, 0);`;

/** Runs a board's build from the desktop engine's flash, and gives the most blocks that it held between slices. */
export async function runFromFlash(options: BuildOptions): Promise<{ blocks: number; output: string }> {
  const bundle = await bundleForEspruino(options);
  return inTempFolder(async (cwd) => {
    await writeBundle(bundle, cwd);
    await writeFile(join(cwd, "load.js"), loader);
    const signal = AbortSignal.timeout(patience);
    const { stdout, stderr } = await captureProcess(findEngine(), ["load.js"], { cwd, stdin: null, signal });
    const blocks = /^blocks: (\d+)/m.exec(stdout);
    if (!blocks) throw new Error(`Espruino ended before the program did: ${stdout.slice(-1000)}${stderr}`);
    return { blocks: Number(blocks[1]), output: stdout };
  });
}
