// What a target's entry tells the logger. Each is one assignment, which the bundler drops, with its
// argument, from a program that never reads it.
import type { Clock } from "../time/clock.js";

/** How severe a log record is. `off` is only a logger's level. */
export type LogLevel = "trace" | "debug" | "info" | "warn" | "err" | "critical" | "off";

/** One call of a logger. */
export interface LogRecord {
  /** Microseconds on the scheduler's clock, or on the host's outside a task. */
  readonly time: number;
  /** The name of the task that logged, if any. */
  readonly task: string | undefined;
  readonly logger: string;
  readonly level: LogLevel;
  /** The formatted text, with control characters escaped. */
  readonly message: string;
}

export let logClock: Clock | undefined;
export let logSetting: ((name: string) => string | undefined) | undefined;
export let logObserver: ((record: LogRecord) => void) | undefined;

/** Gives the time of records made outside a task. */
export function setLogClock(clock: Clock): void {
  logClock = clock;
}

/** Gives `loadEnvLevels` the host's settings. */
export function setLogSettings(setting: (name: string) => string | undefined): void {
  logSetting = setting;
}

/** Shows each record to `observer` before it is written, whatever `setOutput` has chosen. */
export function observeLog(observer: ((record: LogRecord) => void) | undefined): void {
  logObserver = observer;
}
