import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { memoryTrials } from "./memory.js";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

// In bytes. The compiler's own code and feedback grow as the loop gets hot.
memoryTrials(
  () => (collect(), process.memoryUsage().heapUsed),
  1_000_000,
  (callback) => setTimeout(callback, 1),
);
