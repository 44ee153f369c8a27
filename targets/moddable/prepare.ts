import { drainConsole, openConsole, stderr } from "../../hosts/moddable/console.js";
import { prepare as bind } from "../prepare.js";

/** These objects are let go in `abort`, so that there is memory for saying that memory is full. */
let spare: object[];

/** XS calls the global `abort` before it restarts the board, which it would otherwise do in silence. */
function abort(why: string, error: unknown): void {
  spare.length = 0;
  // First make room, so that these words are not the ones to be dropped.
  drainConsole();
  stderr.write(`${why}: ${error ?? "XS stopped"}\n`);
  drainConsole();
}

/** Connects the core to the board. It runs before the program's top-level code. */
export function prepare(): void {
  spare = [...Array(40)].map(Object);
  (globalThis as { abort?: unknown }).abort = abort;
  openConsole();
  bind();
}
