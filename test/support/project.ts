import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { packagePath } from "../../tools/package-root.js";
import { captureProcess } from "../../tools/process.js";

/** A temporary folder with these files, outside the checkout and with a space in its name. */
export function projectWith(files, whenDone = onTestFinished) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "downbeat test-")));
  whenDone(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Node's arguments that start the CLI from its source. */
export const cliArguments = [
  "--import",
  pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href,
  packagePath("tools/cli.ts"),
];

/** Runs the CLI, and gives its stdout, stderr and exit code. */
export function downbeat(args, options) {
  return captureProcess(process.execPath, [...cliArguments, ...args], {
    signal: AbortSignal.timeout(150_000),
    ...options,
  });
}
