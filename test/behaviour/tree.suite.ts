import { attempt, currentTask, defer, Future, race, sleep, spawn, us } from "downbeat";
import { equal, isError, run, test } from "./harness.js";
import { after, failAfter, world } from "./world.js";

const sleeper = (w, name) =>
  function* () {
    try {
      yield* sleep(us(1000));
      w.note(name + " woke");
    } catch {
      w.note(name + " caught");
    } finally {
      w.stamp(name);
    }
  };

test("spawn does not suspend, and a task ends with its children", () => {
  const w = world();
  const parent = w.add(function* () {
    yield* spawn(
      function* () {
        w.note("child");
        yield* sleep(us(50));
      },
      { deadline: us(1) },
    );
    w.note("parent");
    return 7;
  });
  w.add(function* () {
    w.stamp(yield* parent);
    w.stamp(yield* parent);
  });
  w.expect(["parent", "child", "7@50", "7@50"]);
});

test("cancel runs finally blocks only, children first", () => {
  const w = world();
  const parent = w.add(function* () {
    yield* spawn(function* () {
      yield* spawn(sleeper(w, "grandchild"));
      yield* sleeper(w, "child")();
    });
    yield* sleeper(w, "parent")();
  });
  w.add(function* () {
    yield* sleep(us(5));
    parent.cancel();
    parent.cancel();
    w.note(parent.state);
    isError((yield* attempt(parent)).error, "cancelled");
  });
  w.expect(["grandchild@5", "child@5", "parent@5", "cancelled"]);
  equal(w.clock.now(), 5);
});

test("a task cancelled before its first slice never runs, and one that has ended keeps its result", () => {
  const w = world();
  w.add(function* () {
    w.note("ran");
  }).cancel();
  const task = w.add(function* () {});
  w.expect([]);
  task.cancel();
  equal(task.state, "done");
});

test("a task that cancels itself or its parent stops at its next wait", () => {
  const w = world();
  const parent = w.add(function* () {
    yield* spawn(function* () {
      try {
        parent.cancel();
        w.note("after cancel");
        yield* spawn(function* () {
          w.note("never");
        });
        yield* Future.of(1);
        w.note("never");
      } finally {
        w.note("finally");
      }
    });
  });
  w.expect(["after cancel", "finally"]);
  equal(parent.state, "cancelled");
});

test("failing cancels the children, and other tasks go on", () => {
  const w = world();
  const parent = w.add(function* () {
    yield* spawn(sleeper(w, "child"));
    yield* failAfter(us(5), "boom");
  });
  w.add(function* () {
    w.stamp(yield* after(us(9), "other"));
  });
  w.spin();
  equal([parent.state, w.errors.shift().message], ["failed", "boom"]);
  w.expect(["child@5", "other@9"]);
});

test("an error goes to the waiter, or else to onError, once", () => {
  const w = world();
  w.add(function* () {
    w.note((yield* attempt(yield* spawn(() => failAfter(us(1), "seen")))).error.message);
    yield* spawn(() => failAfter(us(1), "unseen"));
    yield* sleep(us(5));
    yield* yield* spawn(() => failAfter(us(1), "passed up"));
  });
  w.spin();
  equal(
    w.errors.splice(0, 9).map((error) => error.message),
    ["unseen", "passed up"],
  );
  w.expect(["seen"]);
});

test("an error is not lost when its woken waiter is cancelled or loses a race", () => {
  const w = world();
  const first = w.add(() => failAfter(us(5), "first"), { deadline: us(1) });
  const waiter = w.add(() => first);
  w.add(
    function* () {
      waiter.cancel();
    },
    { delay: us(5), deadline: us(2) },
  );
  const second = w.add(() => failAfter(us(9), "second"), { deadline: us(1) });
  w.add(() => race([sleep(us(9)), second]));
  w.spin();
  equal(
    w.errors.splice(0, 9).map((error) => error.message),
    ["first", "second"],
  );
  w.expect([]);
});

test("a finally block that waits during cancellation is reported, and its caller does not resume", () => {
  const w = world();
  function* inner() {
    try {
      yield* sleep(us(100));
    } finally {
      yield* sleep(us(1));
      w.note("never");
    }
  }
  const task = w.add(
    function* () {
      try {
        yield* inner();
        w.note("never");
      } finally {
        w.note("outer");
      }
    },
    { name: "t" },
  );
  w.scheduler.spin();
  task.cancel();
  isError(w.errors.shift(), "misuse", '"t"', "defer");
  w.expect(["outer"]);
  equal(task.state, "cancelled");
});

test("cleanups run after the children, latest first; they may wait and cannot be cancelled", () => {
  const w = world();
  const task = w.add(function* () {
    yield* defer(() => w.stamp("plain"));
    yield* defer(function* () {
      w.stamp(yield* after(us(10), "waits"));
    });
    yield* spawn(function* () {
      yield* defer(function* () {
        w.stamp(yield* after(us(3), "child"));
      });
      yield* sleep(us(1000));
    });
  });
  w.add(function* () {
    for (let count = 0; count < 4; count++) {
      yield* sleep(us(2));
      task.cancel();
    }
    w.stamp((yield* attempt(task)).error.code);
  });
  w.expect(["child@5", "waits@15", "plain@15", "cancelled@15"]);
});

test("a parent that ends with its cancelled child still runs its cleanup", () => {
  const w = world();
  const task = w.add(function* () {
    yield* defer(function* () {
      w.stamp(yield* after(us(1), "cleanup"));
    });
    yield* spawn(() => sleep(us(Infinity)));
  });
  w.spin();
  task.cancel();
  w.expect(["cleanup@1"]);
});

test("a cleanup's error fails a task that had none, and is otherwise reported", () => {
  const w = world();
  w.add(function* () {
    const task = yield* spawn(function* () {
      yield* defer(() => w.note("still runs"));
      yield* defer(() => failAfter(us(1), "second"));
      yield* defer(() => failAfter(us(1), "first"));
    });
    w.note((yield* attempt(task)).error.message);
    isError((yield* attempt(defer(sleep(us(1))))).error, "bad-argument", "do not call it");
    yield* defer(async () => {});
  });
  w.spin();
  equal(w.errors.shift().message, "second");
  isError(w.errors.shift(), "misuse", "promise");
  w.expect(["still runs", "first"]);
});

test("await gives a task's result or its error", async () => {
  const w = world();
  const good = w.add(function* () {
    return currentTask().name;
  });
  const bad = w.add(() => failAfter(us(1), "boom"));
  const caught = bad.then(null, (error) => error.message);
  w.expect([]);
  equal([await good, await caught], ["task0", "boom"]);
});

run();
