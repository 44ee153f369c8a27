import type * as t from "@babel/types";
import type { Namer } from "../ast.js";

/** What each lowering pass may ask about the program. */
export interface Lowering {
  name: Namer;
  /** Stops the build, naming the file and line where `node` was written. */
  refuse(node: t.Node, reason: string): never;
  /**
   * Whether `node` comes from the user or a package. Mends that cost time or space on every use are kept
   * for such code: Downbeat's own is written for this engine, and tested on it.
   */
  isUsers(node: t.Node): boolean;
  /** Links in an export of the support code that the program does not call, for its effect. */
  install(name: string): void;
}
