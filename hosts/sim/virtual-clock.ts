import { failure } from "../../src/error.js";
import type { Clock } from "../../src/time/clock.js";
import type { Duration } from "../../src/time/duration.js";

interface Alarm {
  _time: number;
  _callback: () => void;
}

function checkTime(what: string, value: number): void {
  if (!(value >= 0 && value < Infinity && Math.floor(value) === value))
    throw failure("bad-argument", what + " is " + value + ": pass whole microseconds, 0 or more");
}

/**
 * A clock that moves only when it is told to, and jumps over idle time.
 *
 * @example
 * const scheduler = new Scheduler(new VirtualClock());
 * scheduler.add(body, { delay: seconds(3600) });
 * while (!scheduler.isDone()) scheduler.spin();
 */
export class VirtualClock implements Clock {
  /** @internal */
  _now: number;
  /** @internal Latest first, so that the next one is popped. */
  _alarms: Alarm[] = [];

  /** @param start The first reading, in microseconds. */
  constructor(start = 0) {
    checkTime("a VirtualClock's start", start);
    this._now = start;
  }

  /** The virtual time, in whole microseconds. */
  now(): number {
    return this._now;
  }

  /** Lets `duration` pass, as work would. Callbacks from `at` run on the way, each at its own time. */
  advance(duration: Duration): void {
    checkTime("the duration to advance by", duration);
    const end = this._now + duration;
    while (this._nextAlarm() <= end) this._ring();
    if (end > this._now) this._now = end;
  }

  /**
   * Calls `callback` when the clock reaches `time`, as an interrupt would. Equal times go in order.
   *
   * @returns A function that cancels the call.
   */
  at(time: number, callback: () => void): () => void {
    checkTime("the time given to at()", time);
    const alarms = this._alarms;
    const alarm = { _time: time, _callback: callback };
    let index = alarms.length;
    while (index > 0 && alarms[index - 1]._time <= time) index--;
    alarms.splice(index, 0, alarm);
    return () => {
      const place = alarms.indexOf(alarm);
      if (place >= 0) alarms.splice(place, 1);
    };
  }

  /** Jumps to `time`, or to an earlier callback from `at`, and calls `wake` at once. */
  sleepUntil(time: number, wake: () => void): void {
    const alarm = this._nextAlarm();
    if (alarm === Infinity && time === Infinity) return;
    if (alarm <= time) this._ring();
    else if (time > this._now) this._now = time;
    wake();
  }

  /** @internal */
  _nextAlarm(): number {
    const count = this._alarms.length;
    return count ? this._alarms[count - 1]._time : Infinity;
  }

  /** @internal Jumps to the next alarm and runs it. */
  _ring(): void {
    const alarm = this._alarms.pop()!;
    if (alarm._time > this._now) this._now = alarm._time;
    alarm._callback();
  }
}
