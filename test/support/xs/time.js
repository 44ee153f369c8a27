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

export default {
  get microseconds() {
    if (!options.realTime) return ++microseconds;
    return (microseconds = Math.max(microseconds, skipped + (Date.now() - began) * 1000));
  },
  get ticks() {
    return Math.floor(this.microseconds / 1000) | 0;
  },
};
