import type { Clock } from "../../src/time/clock.js";
import { keepPendingError } from "./pending-error.js";

/** A day, in milliseconds. A longer sleep wakes early and is asked for again, so no timer can overflow. */
const longestTimer = 864e5;

/** The `getTime()` at which this clock read 0. It moves with each step of the system's time. */
let origin: number;
let latest = 0;
let timer: number | undefined;
let wakeUp: () => void;

function fire(): void {
  timer = undefined;
  keepPendingError(wakeUp);
}

/** The firmware itself has set the time back, as a network time client may. */
function holdAt(time: number): number {
  origin -= (latest - time) / 1e6;
  return latest;
}

function start(): Required<Clock> {
  const setSystemTime = setTime;
  origin = getTime();
  (globalThis as { setTime: typeof setTime }).setTime = function (time) {
    const before = getTime();
    setSystemTime(time);
    // The Linux build cannot set the time, but its timers assume that it did until they are told the true one.
    setSystemTime(getTime());
    origin += getTime() - before;
    // `setTime` also loses the timers some of the time that has passed. An early wake-up sets ours anew.
    if (timer) clock.sleepUntil(0, wakeUp);
  };
  return {
    now() {
      const time = Math.floor((getTime() - origin) * 1e6);
      return time < latest ? holdAt(time) : (latest = time);
    },
    sleepUntil(time, wake) {
      if (timer) clearTimeout(timer);
      wakeUp = wake;
      timer =
        time < Infinity
          ? setTimeout(fire, Math.min(time / 1000 - (getTime() - origin) * 1000, longestTimer))
          : undefined;
    },
  };
}

/** Microseconds since the program started. `setTime` does not move it. */
export const clock: Required<Clock> = /* @__PURE__ */ start();
