import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SerialPort } from "serialport";
import { onTestFinished, vi } from "vitest";
import { findOnPath } from "../../../tools/process.js";

export const whyNoPty = findOnPath("socat") ? undefined : "socat is not on PATH";

const patiently = { timeout: 150_000, interval: 10 };

/** Two joined ptys that last for one test. The program opens `path`, and the test holds the other end. */
export async function ptyPair() {
  const folder = await mkdtemp(join(tmpdir(), "downbeat-pty-"));
  const ends = ["near", "far"];
  const addresses = ends.map((name) => `pty,raw,echo=0,link=${name}`);
  const socat = spawn("socat", addresses, { cwd: folder, stdio: "ignore" });
  const exited = once(socat, "exit");
  const unplug = () => (socat.kill(), exited);
  onTestFinished(async () => {
    await unplug();
    await rm(folder, { recursive: true });
  });
  const [path, farPath] = ends.map((name) => join(folder, name));
  await vi.waitUntil(() => existsSync(path) && existsSync(farPath), patiently);

  const far = new SerialPort({ path: farPath, baudRate: 115200 });
  await once(far, "open");
  onTestFinished(() => void (far.isOpen && far.close(() => {})));
  let received = Buffer.alloc(0);
  far.on("data", (bytes) => (received = Buffer.concat([received, bytes]))).on("error", () => {});

  return {
    path,
    unplug,
    write: (data: string | Uint8Array) => void far.write(data),
    /** Takes everything up to and including `mark`. */
    async through(mark: string) {
      await vi.waitUntil(() => received.includes(mark), patiently);
      const end = received.indexOf(mark) + Buffer.byteLength(mark);
      const taken = received.subarray(0, end);
      received = received.subarray(end);
      return taken;
    },
  };
}
