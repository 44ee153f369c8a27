/** The scheduler's whole view of a platform. One clock serves one scheduler. */
export interface Clock {
  /** Whole microseconds, on a scale that never wraps or steps. */
  now(): number;
  /**
   * Asks for one call of `wake` at `time`, and replaces any earlier request. Infinity means no timer.
   * It need not block, and may wake early. For a time that has passed, a real clock lets the engine's
   * event loop turn and then wakes as soon as it can.
   */
  sleepUntil?(time: number, wake: () => void): void;
}
