import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { capture } from "../../../tools/process.js";
import { runObserved } from "../../../tools/trace/index.js";
import { onEngines } from "../../support/engines.js";
import { projectWith } from "../../support/project.js";

onEngines(["node", "moddable", "espruino"], (engine) => {
  test("--stats and --trace see every slice, and leave the program's output as it is", async () => {
    const { target } = await import(`../../../tools/${engine}/index.ts`);
    const trace = join(projectWith({}), "out.json");
    const options = {
      program: join(import.meta.dirname, "programs/captured.ts"),
      target: engine,
      stats: true,
      trace,
    };
    const { stdout, stderr, code } = await capture(
      (io) => runObserved(target, options, io),
      AbortSignal.timeout(170_000),
    );
    expect([stdout, code], stderr).toEqual(["started\nhalf a line, then the rest\n", 0]);
    expect(stderr).toMatch(/\ncontrol +9 +[1-9] [^]*\nNot schedulable/);

    const events = JSON.parse(readFileSync(trace, "utf8")).traceEvents;
    const slices = events.filter((event) => event.cat === "slice");
    expect(slices.map((slice) => slice.name)).toEqual(["main", ...Array(9).fill("control"), "Kühler <hog>"]);
    expect(slices.at(-1).dur).toBeGreaterThanOrEqual(150_000);
    const logged = events.find((event) => event.name.includes("taking 150 ms"));
    expect(logged.args).toEqual({ source: "cerr", task: "Kühler <hog>" });
  });
});
