import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { onEngines } from "../../support/engines.js";
import { runOnModel } from "../../tools/moddable/esp32-model/run.js";

onEngines(["moddable"], () => {
  let lines: string[];
  let events: string[];
  beforeAll(async () => {
    const run = await runOnModel(join(import.meta.dirname, "programs/esp32.ts"));
    expect(run.stderr).not.toContain("warning");
    lines = run.wire.trimEnd().split("\n");
    events = run.events;
  });

  test("pins are pulled, driven and watched, and a merged pulse is an edge", () => {
    expect(lines.slice(0, 3)).toEqual(["pulled true", "edge false", "merged pulse true"]);
    expect(events.filter((event) => event.startsWith("pin"))).toEqual(["pin 4 0", "pin 4 1", "pin 4 0"]);
  });

  test("wiring that cannot work is named", () => {
    expect(lines.slice(3, 8)).toEqual([
      "output pin 5 failed: in use",
      'output pin LED1 failed: Moddable has no pin named "LED1": pass a GPIO number',
      "UART 1 failed: it has no pins: pass { tx }, { rx } or both",
      "UART 0 failed: invalid pin",
      "UART 1 cannot transmit: pass { tx }",
    ]);
  });

  test("UART 0 is shared with the console, and given back", () => {
    expect(lines.slice(8, 11)).toEqual(["from the uart", "from cout", "heard both, dropped 1"]);
    const opened = events.filter((event) => event.startsWith("open 0"));
    expect(opened.slice(2, 4)).toEqual(["open 0 57600 1", "open 0 115200 1"]);
  });

  // Moddable issue 1538: a write threw when the FIFO filled.
  test("a flood never overfills the FIFO, and loses only whole records", () => {
    const records = Array.from({ length: 100 }, (_, index) => `record ${1000 + index}`);
    expect(lines.slice(11, 112)).toEqual([...records, "dropped 200"]);
  });

  test("a receive FIFO that fills during a slice is an overrun", () => {
    expect(lines[113]).toBe("overruns 1");
  });

  test("the last words before a restart are whole at a program's slower baud rate", () => {
    expect(lines.slice(114)).toEqual(["y".repeat(300), "unhandled exception: Error: last words"]);
  });
});
