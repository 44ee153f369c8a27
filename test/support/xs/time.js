// Stands in for Moddable's "time". The clock is simulated unless `realTime` is set: each reading takes 1 µs.
import options from "./options.js";

const began = Date.now();
let microseconds = options.uptime ?? 0;
let skipped = microseconds;

/** Jumps over idle time. */
export function skipTo(time) {
  if (time <= microseconds) return;
  skipped += time - microseconds;
  microseconds = time;
}

// A board's ticks do not begin on whole milliseconds of its clock.
const phase = 300;

/** The timers' tick, which unlike `Time.ticks` does not wrap. */
export const tick = () => Math.floor((Time.microseconds - phase) / 1000);
export const timeOfTick = (count) => count * 1000 + phase;

const Time = {
  get microseconds() {
    if (!options.realTime) return ++microseconds;
    return (microseconds = Math.max(microseconds, skipped + (Date.now() - began) * 1000));
  },
  get ticks() {
    return tick() | 0;
  },
};

export default Time;
