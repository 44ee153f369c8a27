import { join } from "node:path";
import { expect, test } from "vitest";
import { onEngines, runOn } from "../support/engines.js";

const example = (name) => join(import.meta.dirname, "../../examples", name);

onEngines(undefined, (engine) => {
  test("tasks.ts logs formatted numbers and prints the tables", async () => {
    const { stdout, stderr, code } = await runOn(engine, example("tasks.ts"));
    expect(code, stderr).toBe(0);
    expect(stdout).toMatch(/^@\d+us Ready:\n┌[^]*│ main +│ +0 │[^]*Waiting:[^]*Awaiting:[^]*┘\n$/);
    expect(stderr).toContain("[fast] [tasks] [info] fast  cycle  6 reads   +0.167\n");
    expect(stderr).toContain("[mid] [tasks] [info] mid   cycle  3 reads   -0.833\n");
    expect(stderr).toContain("[slow] [tasks] [info] slow  cycle  1 reads +100.000\n");
  });

  test("self-test.ts passes and gives its timing", async () => {
    const { stdout, stderr, code } = await runOn(engine, example("self-test.ts"));
    expect(stdout, stderr).toMatch(
      /^(ok .*\n){5} +a 50 ms task started \d+ us late .*\nok +timing .*\nPASS\n$/,
    );
    expect(code).toBe(0);
  });
});
