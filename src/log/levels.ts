import { failure } from "../error.js";

/** How severe a log record is, least first. `off` is only a logger's level. */
export type LogLevel = "trace" | "debug" | "info" | "warn" | "err" | "critical" | "off";

/** The levels by rank. A function, because an array would take RAM on a board for good. */
export function levelNames(): LogLevel[] {
  return "trace debug info warn err critical off".split(" ") as LogLevel[];
}

export function rankOf(level: string): number {
  const rank = levelNames().indexOf(level as LogLevel);
  if (rank < 0)
    throw failure("bad-argument", 'unknown log level "' + level + '": use ' + levelNames().join(", "));
  return rank;
}
