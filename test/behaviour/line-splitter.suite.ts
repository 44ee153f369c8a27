import { AnyPublisher, attempt, Collector, Emitter, generate, LineSplitter, spawn } from "downbeat";
import { equal, isError, run, test, throws } from "./harness.js";
import { world } from "./world.js";

const bytes = (...values) => new Uint8Array(values);

function split(source, options) {
  const w = world();
  const publisher = Array.isArray(source) ? new Emitter(source) : source;
  const collector = publisher.pipe(new LineSplitter(options)).pipe(new Collector());
  let error;
  w.add(function* () {
    error = (yield* attempt(yield* collector.start())).error;
  });
  w.expect([]);
  return { lines: collector.items, error };
}

function gives(chunks, expected, options) {
  const outcome = split(chunks, options);
  if (outcome.error) throw outcome.error;
  equal(outcome.lines, expected);
}

test("LF, CRLF and CR each end one line", () => {
  gives(["a\nb\r\nc\rd\n\r\n\re"], ["a", "b", "c", "d", "", "", "e"]);
  gives([bytes(97, 10, 98, 13, 10, 99, 13, 13, 100)], ["a", "b", "c", "", "d"]);
});

test("a line and its CRLF may be split across chunks", () => {
  gives(["a", "b\r", "", "\nc\r", "\r", "\n", "\n"], ["ab", "c", "", ""]);
  gives(["a\r", "b", "\n"], ["a", "b"]);
});

test("a last line needs no end, and an end adds no line", () => {
  gives(["a\nb"], ["a", "b"]);
  gives(["a\r\n"], ["a"]);
  gives([""], []);
  gives([], []);
});

test("a character may be split across chunks", () => {
  gives([bytes(0xc3), bytes(0xa9, 0xf0, 0x9f), bytes(0x98), bytes(0x80, 10, 0xe2, 0x82, 0xac)], ["é😀", "€"]);
});

test("a line over the limit fails the flow after the lines before it", () => {
  gives(["abc\r\nabc"], ["abc", "abc"], { limit: 3 });
  const outcome = split(["ok\nab", "cd\nlater\n"], { limit: 3 });
  equal(outcome.lines, ["ok"]);
  isError(outcome.error, "overflow", "line 2", "longer than 3", "limit");
});

test("bytes that are not UTF-8 fail the flow and name the line", () => {
  const outcome = split([bytes(97, 10, 0xff, 10)]);
  equal(outcome.lines, ["a"]);
  isError(outcome.error, "decode", "line 2", "0xff");
  isError(split([bytes(0xc3)]).error, "decode", "line 1", "inside a character");
});

test("onBadLine skips only the bad lines", () => {
  const codes = [];
  const options = { limit: 3, onBadLine: (error) => codes.push(error.code) };
  const tooLong = bytes(49, 50, 51, 52, 0xc3);
  gives(
    [bytes(0xff, 97, 10, 98, 10, 0xc3, 13, 10), tooLong, bytes(0xa9, 10, 99, 10), "long"],
    ["b", "c"],
    options,
  );
  equal(codes, ["decode", "decode", "overflow", "overflow"]);
});

test("a line that an error cuts short is not passed on", () => {
  const cut = generate(function* (emit) {
    yield* emit("whole\npart");
    throw new Error("cut");
  });
  const outcome = split(new AnyPublisher({ generate: () => cut }));
  equal(outcome.lines, ["whole"]);
  equal(outcome.error.message, "cut");
});

test("one chunk of many lines lets other tasks run", () => {
  const w = world();
  const collector = new Emitter(["\n".repeat(300)]).pipe(new LineSplitter()).pipe(new Collector());
  w.add(function* () {
    yield* collector.start();
    yield* spawn(function* () {
      w.note(collector.items.length < 300);
    });
  });
  w.expect([true]);
  equal(collector.items.length, 300);
});

test("a bad limit or item is refused", () => {
  throws(() => new LineSplitter({ limit: 0 }), "bad-argument", "line limit");
  isError(split([5]).error, "bad-argument", "strings or Uint8Arrays");
});

run();
