import { existsSync } from "node:fs";
import { copyFile, mkdir, rename } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { withLock } from "../../../tools/moddable/lock.js";
import { captureProcess } from "../../../tools/process.js";

const modules = join(import.meta.dirname, "node_modules");
const xsnap = join(modules, "@agoric/xsnap");
/** It appears only when it is whole. */
const engine = join(modules, ".engine/xsnap");

async function step(command: string, args: string[], cwd: string): Promise<void> {
  const { code, stdout, stderr } = await captureProcess(command, args, { cwd });
  if (code !== 0) throw new Error(`cannot install xsnap: ${command} failed\n${stdout}${stderr}`);
}

/** Gives the path of xsnap's shell, which the first caller installs and compiles while the others wait. */
export async function installXsnap(): Promise<string> {
  if (existsSync(engine)) return engine;
  await withLock(join(modules, ".engine/lock"), async () => {
    if (existsSync(engine)) return;
    // Its install script would compile a worker for snapshots, twice. We want the shell, once.
    const flags = ["--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund", "--prefix", "."];
    await step("npm", ["install", ...flags], import.meta.dirname);
    // A relative path, because make cannot take one with a space.
    const make = [
      "-f",
      "xsnap.mk",
      `-j${availableParallelism()}`,
      "GOAL=release",
      "MODDABLE=../../../../moddable",
    ];
    await step("make", make, join(xsnap, "xsnap-native/xsnap/makefiles/lin"));
    await mkdir(join(modules, ".engine"), { recursive: true });
    await copyFile(join(xsnap, "moddable/build/bin/lin/release/xsnap"), `${engine}.new`);
    await rename(`${engine}.new`, engine);
  });
  return engine;
}
