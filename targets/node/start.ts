// The start-up module of a program that is built for Node.
import { host } from "downbeat/host";
import { onReport } from "../../src/task/report.js";
import { prepare as connect } from "../prepare.js";
import { exitCode } from "../run.js";
import { userFrames } from "./frames.js";

export { launch } from "../start.js";

export function prepare(): void {
  connect();
  onReport((error) => host.stderr.write(userFrames(error)));
  process.on("exit", (code) => (process.exitCode = code || exitCode()));
}
