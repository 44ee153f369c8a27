import { readdirSync } from "node:fs";
import { Writable } from "node:stream";
import { afterEach, expect, test, vi } from "vitest";
import { findEngine } from "../../../tools/espruino/engine.js";
import { EngineOutput } from "../../../tools/espruino/output.js";
import { capture } from "../../../tools/process.js";
import type { RunOptions } from "../../../tools/target.js";
import { onEngines, runOn } from "../../support/engines.js";
import { withProgram } from "../../support/espruino.js";

const run = (source: string, options: Partial<RunOptions> = {}) =>
  withProgram(`import { Signal, cerr, cout, ms, sleep, spawn } from "downbeat";\n${source}`, (program) =>
    runOn("espruino", program, options),
  );

afterEach(() => void vi.unstubAllEnvs());

test("a missing engine gets a message that says how to get one", () => {
  vi.stubEnv("ESPRUINO_ENGINE", "");
  vi.stubEnv("PATH", "");
  expect(findEngine).toThrow(/build it for Linux.*ESPRUINO_ENGINE/);
  vi.stubEnv("ESPRUINO_ENGINE", import.meta.dirname);
  expect(findEngine).toThrow(/not a program/);
});

test("the engine's console is sorted alike wherever its chunks end", async () => {
  const bytes = Buffer.from(
    "banner\xff\x01out\xff\x00log\r\n\xff\x02err\xff\x00\xff\x03\x07\xff\x00",
    "latin1",
  );
  for (const size of [1, 2, 3, bytes.length]) {
    const sorted = await capture(async (io) => {
      const output: Writable & { code?: number } = new EngineOutput(io);
      for (let at = 0; at < bytes.length; at += size) output.write(bytes.subarray(at, at + size));
      return output.code!;
    });
    expect(sorted).toEqual({ stdout: "out", stderr: "log\nerr", code: 7 });
  }
});

onEngines(["espruino"], () => {
  test("standard output is exactly cout, and the engine leaves no file", async () => {
    const before = readdirSync(".");
    const result = await run(`
      export default function* () {
        cout.write("one\\r\\n\\0é");
        cerr.write("two\\n");
        console.log("three");
        require("Storage").write("file", "text");
        yield* sleep(ms(1));
        cout.write("x".repeat(20000));
      }`);
    expect(result).toEqual({ stdout: `one\r\n\0é${"x".repeat(20000)}`, stderr: "two\nthree\n", code: 0 });
    expect(readdirSync(".").filter((name) => name.includes("flash") && !before.includes(name))).toEqual([]);
  });

  test.each([
    ["a task's error", `export default function* () { throw new Error("boom"); }`, /"main".*boom/],
    ["an error at the top level", `throw new Error("boom");`, /boom/],
    [
      "an error in a callback",
      `setTimeout(() => { throw new Error("boom"); }, 1); export default function* () { yield* sleep(ms(1e6)); }`,
      /boom/,
    ],
    [
      "an error in a callback just before a task's slice",
      `export default function* () {
        setTimeout(() => { throw new Error("boom"); }, 50);
        setTimeout(() => { for (const end = getTime() + 0.1; getTime() < end;); }, 0);
        yield* sleep(ms(60));
        yield* sleep(ms(1e6));
      }`,
      /boom/,
    ],
    [
      "an error in a callback just before a promise's callback",
      `setTimeout(() => { void Promise.resolve().then(() => {}); throw new Error("boom"); }, 1);`,
      /boom/,
    ],
    [
      "an error in a callback just before a UART's next load",
      `import { host } from "downbeat/host";
      setTimeout(() => {
        setTimeout(() => { throw new Error("boom"); }, 0);
        host.uart().write("x".repeat(500) + "\\n");
        for (const end = getTime() + 0.1; getTime() < end;);
      }, 1);`,
      /boom/,
    ],
    ["an unhandled rejection", `void (async () => { throw new Error("boom"); })();`, /boom/],
    [
      "a wait that nothing can end",
      `export default function* () { yield* new Signal().wait(); }`,
      /"main" waits for/,
    ],
  ])("%s exits with 1 and says why", async (_name, source, reason) => {
    expect(await run(source)).toEqual({ stdout: "", stderr: expect.stringMatching(reason), code: 1 });
  });

  test("--for ends a program, with or without main", async () => {
    const duration = 50_000;
    expect(await run(`export default function* () { yield* sleep(ms(1e9)); }`, { duration })).toEqual({
      stdout: "",
      stderr: "",
      code: 0,
    });
    expect(await run(`setInterval(() => {}, 1000);`, { duration })).toEqual({
      stdout: "",
      stderr: "",
      code: 0,
    });
  });
});
