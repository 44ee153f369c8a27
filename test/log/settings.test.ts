import { expect, test } from "vitest";
import { onEngines } from "../support/engines.js";
import { runSource } from "../text/program.js";

const program = `
  import { loadEnvLevels, Logger } from "downbeat";
  const net = new Logger("net");
  loadEnvLevels();
  const disk = new Logger("disk");
  net.debug("a");
  disk.info("b");
  disk.err("c");`;

async function logged(engine, settings) {
  const { stderr } = await runSource(engine, program, { settings });
  return stderr.replace(/^\[\d+\.\d{6}\] \[-\] /gm, "");
}

onEngines(undefined, (engine) => {
  test("loadEnvLevels reads DOWNBEAT_LOG_LEVEL", async () => {
    const settings = { DOWNBEAT_LOG_LEVEL: "net=debug,warn", CROUTON_LOG_LEVEL: "off" };
    expect(await logged(engine, settings)).toBe("[net] [debug] a\n[disk] [err] c\n");
  });
});

test("or else CROUTON_LOG_LEVEL", async () => {
  expect(await logged("node", { CROUTON_LOG_LEVEL: "disk=err" })).toBe("[disk] [err] c\n");
});
