export type { DownbeatError, ErrorCode } from "./error.js";
export type { Clock } from "./time/clock.js";
export { ms, seconds, us, type Duration } from "./time/duration.js";
export * from "./task/index.js";
export * from "./sync/index.js";
export * from "./pubsub/index.js";
export * from "./text/index.js";
export * from "./log/index.js";
export { captureLogger } from "./trace/capture.js";
