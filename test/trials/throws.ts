// A throw, or a call into the scheduler, from each place where user code runs.
import {
  cerr,
  Collector,
  defer,
  Emitter,
  Future,
  Logger,
  OStream,
  OutputLogger,
  Signal,
  sleep,
  spawn,
  Transformer,
  us,
  yieldNow,
} from "downbeat";
import { equal, isError, run, test, throws } from "../behaviour/harness.js";
import { after, printed, world } from "../behaviour/world.js";
import { scale } from "./scale.js";

function* late(w) {
  w.clock.advance(us(5));
}

/** Each sets up a world in which `act(world)` is called once from the named place. */
const places = {
  task: (w, act) =>
    w.add(function* () {
      act();
    }),
  finally(w, act) {
    const task = w.add(function* () {
      try {
        yield* sleep(us(9));
      } finally {
        act();
      }
    });
    w.add(function* () {
      task.cancel();
    });
  },
  defer: (w, act) => w.add(() => defer(act)),
  pipeline: (w, act) =>
    w.add(() => new Emitter([1]).pipe(new Transformer(act)).pipe(new Collector()).start()),
  onError: (w) =>
    w.add(function* () {
      throw "first";
    }),
  onMiss: (w) => w.add(() => late(w), { deadline: us(1) }),
};
const events = ["add", "move", "resume", "delete", "sleep"];
for (const event of events) places[event] = (w) => w.add(() => sleep(us(3)));

/** Acts from `place` beside two bystanders. Gives the world, and what reached `onError` and `cerr`. */
function trial(place, action) {
  let armed = false;
  let acts = 0;
  const act = () => {
    if (armed && !acts++) action(w);
  };
  const errors = [];
  const options = { onError: (error) => (errors.push(error), place === "onError" && act()) };
  if (place === "onMiss") options.onMiss = act;
  if (events.indexOf(place) >= 0) options.logger = { [place]: act };
  const w = world(options);
  const text = printed(() => {
    w.bystanders = [w.add(() => after(us(50))), w.add(() => after(us(60)))];
    armed = true;
    places[place](w, act);
    w.scheduler.start();
    w.stopped = w.scheduler.size();
    w.scheduler.start();
  });
  equal([place, acts > 0, w.scheduler.size(), w.bystanders[1].state], [place, true, 0, "done"]);
  return { w, errors: errors.filter((error) => error !== "first"), text };
}

for (const place of Object.keys(places)) {
  test("a throw from " + place + " is told once, and other tasks go on", () => {
    const { errors, text } = trial(place, () => {
      throw "boom";
    });
    equal(errors.length + text.split("boom").length - 1, 1);
  });

  test("add, cancel and stop work from " + place + ", and spin is refused", () => {
    const { w, errors, text } = trial(place, (w) => {
      w.add(function* () {
        w.note("added");
      });
      w.bystanders[0].cancel();
      throws(() => w.scheduler.spin(), "misuse", "spin()");
      w.scheduler.stop();
    });
    equal([w.notes, w.bystanders[0].state, errors, text], [["added"], "cancelled", [], ""]);
    if (place !== "add") equal(w.stopped > 0, true);
  });
}

test("a logger may cancel the task that it is told about, at any event", () => {
  for (let chosen = 0; chosen < 12; chosen++) {
    let count = 0;
    const cancel = (_time, task) => count++ === chosen && task.cancel();
    const w = world({ logger: { add: cancel, move: cancel, resume: cancel, delete: cancel } });
    w.add(function* () {
      yield* spawn(() => sleep(us(2)));
      yield* yieldNow();
      yield* sleep(us(1));
    });
    w.expect([]);
  }
});

test("a stream that throws harms neither a logging task nor the scheduler", () => {
  class Broken extends OStream {
    put() {
      throw new Error("broken");
    }
    flush() {
      throw new Error("broken");
    }
  }
  const before = cerr.bind(new Broken());
  const w = world({ logger: new OutputLogger(new Broken()), onError: undefined });
  w.add(function* () {
    throw new Error("unheard");
  });
  w.add(function* () {
    new Logger("trial").info("{}", 1);
    w.note("went on");
  });
  w.spin();
  cerr.bind(before);
  w.expect(["went on"]);
});

test("a full scheduler fails only the spawn, and has room again later", () => {
  const w = world({ capacity: 3 });
  w.add(function* () {
    for (let count = 0; count < 3; count++) {
      try {
        yield* spawn(() => sleep(us(5)));
      } catch (error) {
        isError(error, "overflow", "capacity");
        yield* sleep(us(6));
        w.note((yield* spawn(function* () {})).id);
      }
    }
  });
  w.expect([3]);
});

test("a long chain of futures needs no stack", () => {
  const first = Future.provider();
  let last = first.future;
  let length = 0;
  for (let link = 0; link < scale("depth"); link++)
    last = last.onResult((result) => (link % 2 ? result.value + 1 : Future.of(result.value + 1)));
  void last.onResult((result) => (length = result.value));
  first.setResult(0);
  equal(length, scale("depth"));
});

test("a deep task tree needs no stack to end, fail or be cancelled", () => {
  for (const ending of ["done", "failed", "cancelled"]) {
    const w = world();
    const go = new Signal();
    let unwound = 0;
    function* level(depth) {
      try {
        if (!depth) yield* go.wait();
        else if (ending === "done") yield* spawn(() => level(depth - 1));
        else yield* yield* spawn(() => level(depth - 1));
        if (ending === "failed") throw "boom";
      } finally {
        unwound++;
      }
    }
    const root = w.add(() => level(scale("depth")));
    w.spin();
    if (ending === "cancelled") root.cancel();
    else go.send();
    w.spin();
    equal(
      [root.state, unwound, w.errors.splice(0, 9)],
      [ending, scale("depth") + 1, ending === "failed" ? ["boom"] : []],
    );
    w.expect([]);
  }
});

run();
