import Time from "time";
import Timer from "timer";
import type { Clock } from "../../src/time/clock.js";
import type { Duration } from "../../src/time/duration.js";

/** A timer counts signed 32-bit milliseconds, so a longer sleep is taken in steps of this many. */
const longestDelay = 1e9;

let timer: Timer | undefined;
let wakeTime: number;
let wake: () => void;

// Time.ticks turns negative after 24.9 days; this does not.
function now(): number {
  return Time.microseconds!;
}

function sleepUntil(time: number, callback: () => void): void {
  wakeTime = time;
  wake = callback;
  timer ||= Timer.set(fire);
  const delay = Math.ceil((time - Time.microseconds!) / 1000);
  if (time === Infinity) Timer.schedule(timer);
  // Without a repeat, a timer that is scheduled from its own callback is destroyed on return.
  else Timer.schedule(timer, delay < 0 ? 0 : delay < longestDelay ? delay : longestDelay, longestDelay);
}

// Moddable's timers fire up to 1 ms early, so the clock decides whether it is time, not the timer.
function fire(): void {
  if (Time.microseconds! < wakeTime) sleepUntil(wakeTime, wake);
  else {
    Timer.schedule(timer!);
    wake();
  }
}

/** Microseconds since the board started. */
export const clock: Required<Clock> = { now, sleepUntil };

/** Keeps the CPU for `duration`, so that no other task runs. */
export function busyWait(duration: Duration): void {
  for (const end = now() + duration; now() < end;);
}
