import type { Clock } from "../../src/time/clock.js";

/** Node takes a longer delay, in milliseconds, as 1. */
const longestDelay = 2 ** 31 - 1;

/**
 * Node's timers count whole milliseconds and may be one off either way. So the timer is set to fire early,
 * and the thread sleeps through the rest: at most this many microseconds, which is also how long I/O can wait.
 */
const lastStretch = 2000;

let timer: NodeJS.Timeout | undefined;
let immediate: NodeJS.Immediate | undefined;
let cell: Int32Array | undefined;

function now(): number {
  return Math.floor(performance.now() * 1000);
}

function arrive(time: number, wake: () => void): void {
  const left = time - now();
  if (left > lastStretch) return sleepUntil(time, wake);
  if (left > 0) Atomics.wait((cell ??= new Int32Array(new SharedArrayBuffer(4))), 0, 0, left / 1000);
  wake();
}

function sleepUntil(time: number, wake: () => void): void {
  clearTimeout(timer);
  clearImmediate(immediate);
  timer = immediate = undefined;
  if (time === Infinity) return;
  const left = time - now();
  if (left <= lastStretch) immediate = setImmediate(arrive, time, wake);
  else timer = setTimeout(arrive, Math.min(Math.floor(left / 1000) - 1, longestDelay), time, wake);
}

/** Microseconds since the process began. */
export const clock: Required<Clock> = { now, sleepUntil };
