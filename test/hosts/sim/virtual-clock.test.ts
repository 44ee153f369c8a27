import { VirtualClock } from "downbeat/sim";
import { expect, test, vi } from "vitest";

test("sleeping jumps forwards, never back, and not at all for Infinity", () => {
  const clock = new VirtualClock(100);
  const wake = vi.fn();
  clock.sleepUntil(2 ** 40, wake);
  clock.sleepUntil(5, wake);
  clock.sleepUntil(Infinity, wake);
  expect([clock.now(), wake.mock.calls.length]).toEqual([2 ** 40, 2]);
});

test("callbacks run at their own times during an advance, equal times in order", () => {
  const clock = new VirtualClock();
  const calls = [];
  const at = (time, name) => clock.at(time, () => calls.push(name + clock.now()));
  at(30, "late");
  at(10, "a");
  at(10, "b");
  at(5, "cancelled")();
  at(20, "edge");
  clock.advance(20);
  expect(calls).toEqual(["a10", "b10", "edge20"]);
  expect(clock.now()).toBe(20);
});

test("a callback cuts a sleep short, even an endless one", () => {
  const clock = new VirtualClock();
  const calls = [];
  clock.at(7, () => calls.push("callback"));
  clock.sleepUntil(Infinity, () => calls.push(clock.now()));
  expect(calls).toEqual(["callback", 7]);
});

test.each([-1, 0.5, NaN, Infinity, undefined, "5"])("rejects %s as a time", (time) => {
  expect(() => new VirtualClock().advance(time)).toThrow("whole microseconds");
  expect(() => new VirtualClock().at(time, () => {})).toThrow("whole microseconds");
});
