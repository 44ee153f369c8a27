import { ms, Scheduler, Signal, sleep, us, yieldNow } from "downbeat";
import { equal, run, test, throws } from "./harness.js";
import { world } from "./world.js";

/** A clock whose one timer the test fires by hand. */
function manual() {
  const clock = {
    time: 0,
    until: Infinity,
    now: () => clock.time,
    sleepUntil(time, wake) {
      clock.until = time;
      clock.fire = wake;
    },
  };
  return { clock, scheduler: new Scheduler(clock) };
}

test("start runs from the clock's timer, and an idle scheduler holds none", () => {
  const { clock, scheduler } = manual();
  const task = scheduler.add(() => sleep(ms(5)));
  scheduler.start();
  equal([task.runs, clock.until], [0, 0]);
  clock.fire();
  equal([task.runs, clock.until], [1, 5000]);
  clock.time = 4999;
  clock.fire();
  clock.fire();
  equal([task.runs, clock.until], [1, 5000]);
  clock.time = 5000;
  clock.fire();
  equal([task.state, clock.until], ["done", Infinity]);
});

test("an event, an add or a cancel from a callback moves the timer", () => {
  const { clock, scheduler } = manual();
  const signal = new Signal();
  scheduler.add(() => signal.wait());
  scheduler.start();
  clock.fire();
  equal(clock.until, Infinity);
  const sleeper = scheduler.add(function* () {}, { delay: us(70) });
  equal(clock.until, 70);
  sleeper.cancel();
  equal(clock.until, Infinity);
  clock.time = 3;
  signal.send();
  equal(clock.until, 3);
  clock.fire();
  equal(scheduler.isDone(), true);
});

test("a busy scheduler hands control back within a few milliseconds", () => {
  const { clock, scheduler } = manual();
  scheduler.add(function* () {
    for (;;) {
      clock.time += 1000;
      yield* yieldNow();
    }
  });
  scheduler.start();
  clock.fire();
  equal([clock.time, clock.until], [4000, 4000]);
});

test("stop from a task ends the turn, and start goes on", () => {
  const { clock, scheduler } = manual();
  scheduler.add(function* () {
    scheduler.stop();
  });
  const next = scheduler.add(function* () {});
  scheduler.start();
  clock.fire();
  clock.fire();
  equal([next.runs, clock.until], [0, Infinity]);
  scheduler.start();
  clock.fire();
  equal(next.state, "done");
});

test("a clock that wakes at once needs no stack", () => {
  const w = world();
  w.add(function* () {
    for (let count = 0; count < 1000; count++) yield* sleep(us(1));
    w.stamp("end");
  });
  w.scheduler.start();
  equal(w.notes, ["end@1000"]);
});

test("a scheduler that was given no clock says so", () => {
  for (const clock of [undefined, () => 0, { capacity: 1 }])
    throws(() => new Scheduler(clock).add(function* () {}), "bad-argument", "host.clock");
});

test("a clock with no sleepUntil can be spun but not started", () => {
  const scheduler = new Scheduler({ now: () => 0 });
  equal(scheduler.spin(), false);
  throws(() => scheduler.start(), "misuse", "spin()");
});

test("start from a task that is being spun takes over", () => {
  const w = world();
  w.add(function* () {
    w.scheduler.start();
    yield* sleep(us(5));
    w.stamp("woke");
  });
  w.scheduler.spin();
  equal(w.notes, ["woke@5"]);
});

run();
