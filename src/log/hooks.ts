// What a target's entry tells the logger. Each is one assignment, which the bundler drops, with its
// argument, from a program that never reads it.
import type { Clock } from "../time/clock.js";

export let logClock: Clock | undefined;
export let logSetting: ((name: string) => string | undefined) | undefined;

/** Gives the time of records made outside a task. */
export function setLogClock(clock: Clock): void {
  logClock = clock;
}

/** Gives `loadEnvLevels` the host's settings. */
export function setLogSettings(setting: (name: string) => string | undefined): void {
  logSetting = setting;
}
