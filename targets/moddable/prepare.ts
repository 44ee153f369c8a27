import { drainConsole, openConsole, stderr } from "../../hosts/moddable/console.js";
import { prepare as bind } from "../prepare.js";

/** XS calls the global `abort` before it restarts the board, which it would otherwise do in silence. */
function abort(this: object[], why: string, error: unknown): void {
  this.length = 0;
  // First make room, so that these words are not the ones to be dropped.
  drainConsole();
  stderr.write(`${why}: ${error ?? "XS stopped"}\n`);
  drainConsole();
}

/** Connects the core to the board. It runs before the program's top-level code. */
export function prepare(): void {
  // These objects are let go in `abort`, so that there is memory for saying that memory is full.
  (globalThis as { abort?: unknown }).abort = abort.bind([...Array(40)].map(Object));
  openConsole();
  bind();
}
