import { attempt, currentTask, Future, Result, spawn, us } from "downbeat";
import { equal, run, test, throws } from "./harness.js";
import { after, jobs, world } from "./world.js";

test("a result holds a value, an error or nothing", () => {
  const parts = (result) => [result.ok, result.value, result.error];
  equal(parts(Result.of(0)), [true, 0, undefined]);
  equal(parts(Result.failure("e")), [false, undefined, "e"]);
  equal(parts(Result.end), [false, undefined, undefined]);
});

test("a settled future does not suspend", () => {
  const w = world();
  w.add(function* () {
    w.note(yield* Future.of(17));
    w.note((yield* attempt(Future.failed("no"))).error);
    w.note(currentTask().runs);
  });
  w.expect([17, "no", 1]);
});

test("a provider wakes every waiter, and refuses a second settlement", () => {
  const w = world();
  const { future, setResult, setError } = Future.provider();
  for (const name of ["a", "b"])
    w.add(function* () {
      w.note(name + (yield* future));
    });
  w.spin();
  equal(w.scheduler.nAwaiting(), 2);
  setResult(1);
  equal(w.scheduler.nRunning(), 2);
  throws(() => setResult(2), "misuse", "already settled");
  throws(() => setError(new Error()), "misuse", "already settled");
  w.expect(["a1", "b1"]);
});

test("onResult chains values, errors and futures at once", () => {
  const source = Future.provider();
  const inner = Future.provider();
  const seen = [];
  void source.future
    .onResult((result) => result.value + 1)
    .onResult((result) => {
      throw "not " + result.value;
    })
    .onResult((result) => (seen.push(result.error), inner.future))
    .onResult((result) => seen.push(result.value));
  source.setResult(1);
  equal(seen, ["not 2"]);
  inner.setResult("inner");
  equal(seen, ["not 2", "inner"]);
});

test("promises come in and futures go out", async () => {
  const w = world();
  const task = w.add(function* () {
    const first = yield* Future.from(Promise.resolve(2));
    const second = yield* attempt(Future.from(Promise.reject("bad")));
    return yield* after(us(1), first + second.error);
  });
  for (let turn = 0; turn < 3; turn++) {
    w.spin();
    await jobs();
  }
  equal(await Future.from(task), "2bad");
  equal(await Future.of(3).then((value) => value * 2), 6);
  w.expect([]);
});

test("a failure that nobody observes is reported, once", async () => {
  const w = world();
  let caught;
  w.add(function* () {
    void Future.failed("dropped");
    void Future.failed("chained").then(() => {});
    void Future.failed("looked at").onResult(() => {});
    caught = (async () => {
      try {
        await Future.failed("awaited");
      } catch (error) {
        return error;
      }
    })();
  });
  w.spin();
  await jobs();
  equal([w.errors, await caught], [["dropped", "chained"], "awaited"]);
});

test("futures still wake tasks that a virtual clock runs from inside onResult", () => {
  const w = world();
  const outer = Future.provider();
  const inner = Future.provider();
  w.scheduler.start();
  outer.future.onResult(() =>
    w.add(function* () {
      yield* spawn(function* () {
        w.stamp(yield* inner.future);
      });
      inner.setResult(yield* after(us(5), "woken"));
      yield* after(us(100));
    }),
  );
  outer.setResult();
  w.expect(["woken@5"]);
});

run();
