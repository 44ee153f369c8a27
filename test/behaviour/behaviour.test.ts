import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { onEngines, runOn } from "../support/engines.js";

const suites = readdirSync(import.meta.dirname, { recursive: true }).filter((name) =>
  name.endsWith(".suite.ts"),
);

onEngines(["node", "xs", "espruino"], (engine) => {
  test.each(engine === "espruino" ? suites : [...suites, "async-iterable.program.ts"])(
    "%s",
    async (suite) => {
      const { stdout, stderr, code } = await runOn(engine, join(import.meta.dirname, suite));
      const lines = stdout.trimEnd().split("\n");
      const passed = lines.filter((line) => line.startsWith("ok ")).length;
      const rest = lines.filter((line) => !line.startsWith("ok "));
      expect(rest, stderr).toEqual([`end ${passed}`]);
      expect(passed).toBeGreaterThan(0);
      expect(code, stderr).toBe(0);
    },
  );
});
