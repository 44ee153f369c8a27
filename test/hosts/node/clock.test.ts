import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { clock } from "../../../hosts/node/clock.js";
import { host } from "../../../hosts/node/index.js";
import { us } from "../../../src/time/duration.js";

afterEach(() => {
  clock.sleepUntil(Infinity, () => {});
  vi.restoreAllMocks();
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

test("it counts whole microseconds, and never wakes synchronously", async () => {
  for (const delay of [-5, 0, 300, 2500, 12_000]) {
    const time = clock.now() + delay;
    let returned = false;
    const woken = new Promise((done) => clock.sleepUntil(time, () => done([returned, clock.now()])));
    returned = true;
    const [afterReturn, now] = await woken;
    expect([afterReturn, Number.isInteger(now), now >= time]).toEqual([true, true, true]);
  }
});

test("busyWait takes at least its duration", () => {
  const before = clock.now();
  host.busyWait(us(1500));
  expect(clock.now() - before).toBeGreaterThanOrEqual(1500);
});

test("a setting is an environment variable, and never a member of Object", () => {
  vi.stubEnv("DOWNBEAT_TEST_SETTING", "on");
  expect(["DOWNBEAT_TEST_SETTING", "toString"].map(host.setting)).toEqual(["on", undefined]);
});

describe("with fake timers", () => {
  beforeEach(() => {
    vi.useFakeTimers({
      toFake: ["setTimeout", "clearTimeout", "setImmediate", "clearImmediate", "performance"],
    });
    vi.spyOn(Atomics, "wait").mockImplementation((_cell, _index, _value, time) =>
      vi.advanceTimersByTime(time),
    );
  });

  test("a request replaces the one before, and Infinity leaves no timer", () => {
    const [first, second] = [vi.fn(), vi.fn()];
    clock.sleepUntil(clock.now(), first);
    clock.sleepUntil(clock.now() + 10_000, first);
    clock.sleepUntil(clock.now() + 20_000, second);
    expect(vi.getTimerCount()).toBe(1);
    vi.runAllTimers();
    expect([first.mock.calls.length, second.mock.calls.length]).toEqual([0, 1]);
    clock.sleepUntil(clock.now() + 10_000, first);
    clock.sleepUntil(Infinity, first);
    expect(vi.getTimerCount()).toBe(0);
  });

  test("a sleep of 100 days, beyond the timer's limit, takes a few timers and ends on time", () => {
    const time = clock.now() + 100 * 86_400e6;
    let [timers, woken] = [0, undefined];
    clock.sleepUntil(time, () => (woken = clock.now()));
    for (; woken === undefined && timers < 99; timers++) vi.advanceTimersToNextTimer();
    expect(woken).toBe(time);
    expect(timers).toBe(5);
  });

  test("a timer that fires early is set again", () => {
    const wake = vi.fn();
    clock.sleepUntil(clock.now() + 50_000, wake);
    vi.spyOn(performance, "now").mockReturnValue(performance.now() + 10);
    vi.advanceTimersToNextTimer();
    expect([wake.mock.calls.length, vi.getTimerCount()]).toEqual([0, 1]);
  });
});
