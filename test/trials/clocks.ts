import { currentTask, ms, nextCycle, Scheduler, sleep, us } from "downbeat";
import { equal, run, test } from "../behaviour/harness.js";
import { world } from "../behaviour/world.js";
import { random, scale } from "./scale.js";

for (const edge of [2 ** 31, 2 ** 32, 2 ** 31 * 1000, 2 ** 32 * 1000])
  test("order and grid hold across " + edge + " us", () => {
    const w = world({}, edge - 150);
    for (const [name, deadline] of [
      ["b", 90],
      ["a", 10],
    ])
      w.add(
        function* () {
          for (let cycle = 0; cycle < 3; cycle++) {
            yield* nextCycle();
            w.stamp(name);
          }
        },
        { period: us(100), deadline },
      );
    w.expect(["a@100", "b@100", "a@200", "b@200", "a@300", "b@300"]);
  });

test("ten years pass without drift", () => {
  const w = world();
  const cycles = scale("cycles");
  const period = Math.ceil((3653 * 86400e6) / cycles) + 1;
  const task = w.add(
    function* () {
      for (let cycle = 0; cycle < cycles; cycle++) {
        w.clock.advance(us(cycle % 977));
        yield* nextCycle();
      }
    },
    { period },
  );
  w.expect([]);
  equal([w.clock.now(), task.runs, task.misses], [cycles * period, cycles + 1, 0]);
});

test("timers that fire early, late and twice start nothing early and lose no release", () => {
  const next = random(7);
  let time = 0;
  let until = Infinity;
  let wake;
  const scheduler = new Scheduler({
    now: () => time,
    sleepUntil(when, callback) {
      until = when;
      wake = callback;
    },
  });
  const cycles = scale("flakyCycles");
  const tasks = [1000, 1700, 2300].map((period) =>
    scheduler.add(
      function* () {
        for (let cycle = 1; cycle <= cycles; cycle++) {
          equal(yield* nextCycle(), 0);
          equal([currentTask().readyTime, time >= cycle * period], [cycle * period, true]);
        }
      },
      { period, overrun: "catchUp" },
    ),
  );
  scheduler.start();
  while (until < Infinity) {
    time = Math.max(time, until - 999 + next(2500));
    for (let fires = 1 + next(2); fires--;) wake();
  }
  equal(
    tasks.map((task) => task.state),
    ["done", "done", "done"],
  );
});

test("a stall of a day costs one miss, and the grid stays", () => {
  const w = world();
  const day = 86400e6;
  const task = w.add(
    function* () {
      for (let cycle = 0; cycle < 3; cycle++) w.stamp(yield* nextCycle());
    },
    { period: ms(10) },
  );
  w.add(function* () {
    yield* sleep(ms(5));
    w.clock.advance(day);
  });
  w.expect([`0@${day + 5000}`, `8639998@${day + 5000}`, `0@${day + 10000}`]);
  equal(task.misses, 1);
});

run();
