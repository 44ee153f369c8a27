import {
  AnyPublisher,
  attempt,
  Collector,
  Emitter,
  generate,
  LineSplitter,
  Result,
  Scheduler,
  sleep,
  us,
  withTimeout,
} from "downbeat";
import { VirtualClock } from "downbeat/sim";
import fc from "fast-check";
import { expect, test } from "vitest";

const texts = fc.string({ unit: fc.constantFrom("a", "é", "€", "😀", "\n", "\r", "\r\n"), maxLength: 30 });
const cuts = fc.array(fc.nat(5));

function cut(whole: string | Uint8Array, sizes: number[]) {
  let at = 0;
  return [...sizes.map((size) => whole.slice(at, (at += size))), whole.slice(at)];
}

function linesOf(text: string): string[] {
  const lines = text.split(/\r\n|\r|\n/);
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}

test("any text, cut anywhere, as characters or bytes, gives the lines that a pattern does", () => {
  const property = fc.property(
    texts,
    cuts,
    fc.boolean(),
    fc.integer({ min: 1, max: 8 }),
    (text, sizes, asBytes, limit) => {
      const all = linesOf(text);

      let skipped = 0;
      const collector = new Emitter(cut(asBytes ? new TextEncoder().encode(text) : text, sizes))
        .pipe(new LineSplitter({ limit, onBadLine: () => skipped++ }))
        .pipe(new Collector());
      const scheduler = new Scheduler(new VirtualClock());
      scheduler.add(() => collector.start());
      while (scheduler.spin());

      expect(collector.items).toEqual(all.filter((line) => line.length <= limit));
      expect(skipped).toBe(all.length - collector.items.length);
      expect(scheduler.size()).toBe(0);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 2000 });
});

test("reads that time out at any point lose no line, and repeat none", () => {
  const property = fc.property(texts, cuts, fc.integer({ min: 1, max: 7 }), (text, sizes, patience) => {
    const chunks = generate(function* (emit) {
      for (const chunk of cut(new TextEncoder().encode(text), sizes)) {
        yield* sleep(us(3));
        yield* emit(chunk);
      }
    });
    const lines: string[] = [];
    const scheduler = new Scheduler(new VirtualClock());
    scheduler.add(function* () {
      const series = new AnyPublisher({ generate: () => chunks }).pipe(new LineSplitter()).publish();
      for (let read; (read = yield* attempt(withTimeout(us(patience), series.next()))).value !== Result.end;)
        if (read.ok) lines.push(read.value.value);
    });
    while (!scheduler.isDone()) scheduler.spin();
    expect(lines).toEqual(linesOf(text));
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});
