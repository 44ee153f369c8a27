import { clock } from "../clock.js";
import type { VirtualClock } from "../virtual-clock.js";

type Callback = (...args: unknown[]) => void;

/**
 * Puts the global `setTimeout` and `setInterval` on virtual time, and gives the function that undoes it.
 * Their callbacks wait in `due`, because unlike an interrupt they may not run in the middle of a slice.
 */
export function virtualizeTimers(due: VirtualClock): () => void {
  const real = { setTimeout, setInterval, clearTimeout, clearInterval };

  /** Enough of Node's Timeout for the libraries that a program may use. */
  class Timer {
    private cancel: (() => void) | undefined;
    private background: NodeJS.Timeout | undefined;
    private readonly callback: () => void;
    private readonly delay: number;
    private readonly repeats: boolean;

    constructor(callback: () => void, delay: number, repeats: boolean) {
      this.callback = callback;
      // Node's own rule.
      this.delay = delay >= 1 && delay < 2 ** 31 ? Math.trunc(delay) : 1;
      this.repeats = repeats;
      this.refresh();
    }

    refresh(): this {
      this.cancel?.();
      if (this.background) this.background.refresh();
      else {
        this.cancel = due.at(clock.now() + this.delay * 1000, () => {
          this.cancel = undefined;
          if (this.repeats) this.refresh();
          this.callback();
        });
      }
      return this;
    }

    /** A timer that must not keep a program alive must not move its clock either, so it becomes a real one. */
    unref(): this {
      if (!this.cancel) return this;
      this.close();
      this.background = (this.repeats ? real.setInterval : real.setTimeout)(
        this.callback,
        this.delay,
      ).unref();
      return this;
    }

    ref(): this {
      if (!this.background) return this;
      this.close();
      return this.refresh();
    }

    hasRef(): boolean {
      return !this.background;
    }

    close(): this {
      this.cancel?.();
      real.clearTimeout(this.background);
      this.cancel = this.background = undefined;
      return this;
    }
  }

  const starter = (repeats: boolean, original: object) =>
    Object.defineProperties(
      (callback: Callback, delay?: number, ...args: unknown[]) =>
        new Timer(() => callback(...args), Number(delay), repeats),
      // Keeps what util.promisify looks for.
      Object.getOwnPropertyDescriptors(original),
    );
  const clear = (timer?: NodeJS.Timeout | Timer) =>
    void (timer instanceof Timer ? timer.close() : real.clearTimeout(timer));

  Object.assign(globalThis, {
    setTimeout: starter(false, real.setTimeout),
    setInterval: starter(true, real.setInterval),
    clearTimeout: clear,
    clearInterval: clear,
  });
  return () => void Object.assign(globalThis, real);
}
