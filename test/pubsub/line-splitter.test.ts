import { Collector, Emitter, LineSplitter, Scheduler } from "downbeat";
import { VirtualClock } from "downbeat/sim";
import fc from "fast-check";
import { expect, test } from "vitest";

const texts = fc.string({ unit: fc.constantFrom("a", "é", "€", "😀", "\n", "\r", "\r\n"), maxLength: 30 });
const cuts = fc.array(fc.nat(5));

function cut(whole: string | Uint8Array, sizes: number[]) {
  let at = 0;
  return [...sizes.map((size) => whole.slice(at, (at += size))), whole.slice(at)];
}

test("any text, cut anywhere, as characters or bytes, gives the lines that a pattern does", () => {
  const property = fc.property(
    texts,
    cuts,
    fc.boolean(),
    fc.integer({ min: 1, max: 8 }),
    (text, sizes, asBytes, limit) => {
      const all = text.split(/\r\n|\r|\n/);
      if (all.at(-1) === "") all.pop();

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
