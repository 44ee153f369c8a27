import { captureLogger, nextCycle, StringStream } from "downbeat";
import { equal, run, test } from "./harness.js";
import { world } from "./world.js";

function captured(start) {
  const stream = new StringStream();
  const { clock, add, spin } = world({ logger: captureLogger(stream) }, start);
  function* body() {
    clock.advance(50);
    yield* nextCycle();
    clock.advance(500);
  }
  add(body, { name: "é~\n*", period: 1000, deadline: 100 });
  spin();
  return stream.text.split("\n");
}

test("a capture is the same on every engine", () => {
  equal(captured(0), [
    "~D1T0,0,0,rs:é??**d3g",
    "~D1S1,1e,0,1e,0,2s,0,1*x0y",
    "~D1S2,15o,0,dw,0,2s,qe,3*zia",
    "~D1E3,15o,0,0*eot",
    "",
  ]);
});

test("and after ten years", () => {
  equal(captured(315360000000000), [
    "~D1T0,33sadtn9c0,0,rs:é??**7mr",
    "~D1S1,33sadtn9de,0,1e,0,2s,0,1*aua",
    "~D1S2,33sadtnaho,0,dw,0,2s,qe,3*dbm",
    "~D1E3,33sadtnaho,0,0*mgp",
    "",
  ]);
});

run();
