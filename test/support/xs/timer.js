// Stands in for the ESP32's "timer", with its traps: 32-bit delays, firing on a tick and so up to 1 ms
// early, and the end of a timer whose repeat is zero after its callback.
import { skipTo, tick, timeOfTick } from "./time.js";

const timers = new Set();

/** How many callbacks have run, for tests of polling. */
export let fired = 0;

/** Runs the timer that is due first, after jumping to its time. False if none is due before `limit`. */
export function runNextTimer(limit) {
  let next;
  for (const timer of timers) if (timer.due < (next?.due ?? Infinity)) next = timer;
  if (!next || timeOfTick(next.due) >= limit) return false;
  skipTo(timeOfTick(next.due));
  // Timers that are due together take turns.
  timers.delete(next);
  timers.add(next);
  next.due += next.repeat;
  fired++;
  next.callback(next);
  if (next.repeat === 0) timers.delete(next);
  return true;
}

export default class Timer {
  static set(callback, delay, repeat) {
    const timer = { callback, due: tick() + (delay | 0), repeat: repeat | 0 };
    timers.add(timer);
    return timer;
  }

  static repeat(callback, delay) {
    return Timer.set(callback, delay, delay);
  }

  static schedule(timer, delay, repeat) {
    if (!timers.has(timer)) throw new SyntaxError("the timer has ended");
    const parked = arguments.length === 1;
    timer.due = parked ? Infinity : tick() + (delay | 0);
    timer.repeat = parked ? -1 : repeat | 0;
  }

  static clear(timer) {
    timers.delete(timer);
  }

  static delay(milliseconds) {
    skipTo(timeOfTick(tick() + milliseconds));
  }
}
