export { loadEnvLevels } from "./env-levels.js";
export type { LogLevel } from "./levels.js";
export { Logger } from "./logger.js";
export { setOutput, type LogRecord } from "./output.js";
