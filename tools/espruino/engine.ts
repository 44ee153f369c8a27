import { resolve } from "node:path";
import { findOnPath, isExecutable } from "../process.js";
import { UserError } from "../user-error.js";

/** The path of Espruino's desktop build. */
export function findEngine(): string {
  const named = process.env.ESPRUINO_ENGINE;
  if (named && !isExecutable(named))
    throw new UserError(
      `ESPRUINO_ENGINE is ${named}, which is not a program: point it at Espruino's bin/espruino`,
    );
  const engine = named ? resolve(named) : findOnPath("espruino-engine");
  if (engine) return engine;
  throw new UserError(
    "cannot find Espruino's desktop engine: build it for Linux from https://github.com/espruino/Espruino, then set " +
      "ESPRUINO_ENGINE to its bin/espruino, or link that on PATH as espruino-engine (plain `espruino` is the upload tool)",
  );
}
