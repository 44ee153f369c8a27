// The trials that watch live memory. Each engine's memory.<engine>.ts says how to read it.
import {
  AsyncQueue,
  defer,
  Future,
  ms,
  Mutex,
  nextCycle,
  race,
  Scheduler,
  sleep,
  spawn,
  us,
  yieldNow,
} from "downbeat";
import { host } from "downbeat/host";
import { equal, run, test } from "../behaviour/harness.js";
import { world } from "../behaviour/world.js";
import { random, scale } from "./scale.js";

/** `noise` is how far two readings of `live` may differ by themselves; `soon` sets an engine timer. */
export function memoryTrials(live, noise, soon) {
  const flat = (before, after) => equal(after - before > noise ? after - before : "flat", "flat");

  test("spawn, wait and cancel rounds leave nothing behind", () => {
    const w = world();
    const next = random(11);
    const queue = new AsyncQueue(1);
    const mutex = new Mutex();
    const never = Future.provider().future;
    const bodies = [
      () => sleep(ms(1)),
      () => queue.pop(),
      () => never,
      () => race([never, mutex.lock(), sleep(ms(1))]),
      function* () {
        yield* defer(yieldNow);
        yield* yield* spawn(() => never);
      },
    ];
    function* rounds(count) {
      while (count--) {
        const task = yield* spawn(bodies[next(bodies.length)]);
        yield* yield* spawn(yieldNow);
        task.cancel();
      }
      yield* sleep(us(1));
    }
    w.add(function* () {
      yield* mutex.lock();
      yield* rounds(100);
      const before = live();
      yield* rounds(scale("rounds"));
      flat(before, live());
    });
    w.expect([]);
  });

  test("at 150% load misses are counted, memory stays flat, and the schedule recovers", () => {
    const w = world();
    const cycles = scale("overloadCycles");
    let cost = 5000;
    const tasks = ["skip", "skip", "catchUp"].map((overrun) =>
      w.add(
        function* () {
          for (;;) {
            w.clock.advance(cost);
            yield* nextCycle();
          }
        },
        { period: ms(10), overrun },
      ),
    );
    const misses = () => tasks.reduce((sum, task) => sum + task.misses, 0);
    const runFor = (count) => {
      for (const end = w.clock.now() + count * 10000; w.clock.now() < end;) w.scheduler.spin();
    };
    runFor(20);
    const before = live();
    runFor(cycles);
    flat(before, live());
    equal(misses() > cycles / 2, true);
    cost = 1000;
    runFor(cycles);
    const settled = misses();
    runFor(20);
    equal([misses(), tasks.map((task) => task.readyTime % 10000)], [settled, [0, 0, 0]]);
  });

  test("at 150% load on the real clock the engine's event loop still turns", async () => {
    const scheduler = new Scheduler(host.clock);
    let turns = 0;
    const tasks = [0, 1, 2].map(() =>
      scheduler.add(
        function* () {
          while (turns < 10) {
            host.busyWait(ms(5));
            yield* nextCycle();
          }
        },
        { period: ms(10) },
      ),
    );
    const turn = () => ++turns < 10 && soon(turn);
    const timer = scheduler.add(
      function* () {
        soon(turn);
      },
      { delay: ms(30), deadline: ms(1) },
    );
    scheduler.start();
    for (const task of tasks.concat(timer)) await task;
    equal([turns, tasks.some((task) => task.misses > 0)], [10, true]);
  });

  run();
}
