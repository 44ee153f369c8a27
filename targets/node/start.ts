// The start-up module of a program that is built for Node.
import { prepare as connect } from "../prepare.js";
import { exitCode } from "../run.js";

export { launch } from "../start.js";

export function prepare(): void {
  connect();
  process.on("exit", (code) => (process.exitCode = code || exitCode()));
}
