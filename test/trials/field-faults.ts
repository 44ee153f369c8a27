// Faults that other runtimes and formatters have had. docs/trials.md lists where the rest are tested.
import {
  AsyncQueue,
  attempt,
  format,
  Mutex,
  seconds,
  sleep,
  spawn,
  sprintf,
  us,
  withTimeout,
  yieldNow,
} from "downbeat";
import { equal, isError, run, test } from "../behaviour/harness.js";
import { failAfter, world } from "../behaviour/world.js";

test("Zephyr 69984: changing a queued task's deadline keeps the order", () => {
  const w = world();
  const mutex = new Mutex();
  const holder = w.add(function* () {
    yield* mutex.lock();
    yield* sleep(us(1));
    w.note("holder");
  });
  w.scheduler.spin();
  for (const deadline of [60, 20, 50, 40, 10])
    w.add(
      function* () {
        w.note(deadline);
      },
      { delay: us(1), deadline },
    );
  w.add(
    function* () {
      w.clock.advance(us(1));
      yield* yieldNow();
      equal(holder.state, "running");
    },
    { deadline: us(2) },
  );
  w.add(() => mutex.lock(), { deadline: us(30) });
  w.expect([10, 20, "holder", 40, 50, 60]);
});

test("Zephyr 69429: a task with no deadline never outranks one with a deadline", () => {
  const w = world({}, 2 ** 31 - 5);
  w.add(function* () {
    w.note("none");
  });
  w.add(
    function* () {
      w.note("a year");
    },
    { deadline: seconds(31536000) },
  );
  w.expect(["a year", "none"]);
});

test("Embassy 4736: a cancelled endless timer does not block later ones", () => {
  const w = world();
  w.add(function* () {
    yield* attempt(withTimeout(us(5), sleep(us(Infinity))));
    yield* sleep(us(5));
    w.stamp("woke");
  });
  w.expect(["woke@10"]);
});

test("RTIC 1034: new senders do not starve one that waits", () => {
  const w = world();
  const queue = new AsyncQueue(1);
  queue.tryPush("full");
  w.add(() => queue.push("waited"));
  w.spin();
  w.add(function* () {
    for (let count = 0; count < 3; count++) {
      w.note(yield* queue.pop());
      if (count < 2) yield* spawn(() => queue.push("new"), { deadline: us(1) });
    }
  });
  w.spin();
  equal(w.notes, ["full", "waited", "new"]);
});

test("Effection 1190: a halted task does not resume after a nested finally waits", () => {
  const w = world();
  function* nest(depth) {
    try {
      yield* depth ? nest(depth - 1) : sleep(us(9));
      w.note("resumed");
    } finally {
      yield* sleep(us(1));
    }
  }
  const task = w.add(() => nest(3));
  w.scheduler.spin();
  task.cancel();
  isError(w.errors.shift(), "misuse", "defer");
  w.expect([]);
});

test("Effection 1128: an error that passes through a race is delivered once", () => {
  const w = world();
  w.add(function* () {
    const child = yield* spawn(() => failAfter(us(1), "boom"));
    w.note((yield* attempt(withTimeout(us(9), child))).error.message);
  });
  w.expect(["boom"]);
});

test("Effection 571: yielding what is no operation gives our error, in a race too", () => {
  const w = world();
  w.add(
    () =>
      withTimeout(
        us(9),
        (function* () {
          yield {};
        })(),
      ),
    { name: "t" },
  );
  w.spin();
  isError(w.errors.shift(), "misuse", '"t"', "yield*");
  w.expect([]);
});

test("Espruino 2157, Moddable 1124: very small numbers in fixed notation", () => {
  equal(
    format("{:.2f} {:.3f} {:.12f} {:.1f}", 1e-7, 0.0005, 1.5e-11, 5e-324),
    "0.00 0.001 0.000000000015 0.0",
  );
});

test("sprintf.js 26, fmt 2305: zeros follow the sign, and do not fill nan", () => {
  equal([sprintf("%05d %05f", -42, NaN), format("{:05} {:05}", -42, NaN)], ["-0042   nan", "-0042   nan"]);
});

run();
