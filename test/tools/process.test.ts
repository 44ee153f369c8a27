import { PassThrough } from "node:stream";
import { basename, dirname } from "node:path";
import { expect, test } from "vitest";
import { captureProcess, findOnPath, runProcess } from "../../tools/process.js";
import { UserError } from "../../tools/user-error.js";

const node = process.execPath;

test("arguments, input, output and the exit code pass as they are", async () => {
  const script = "process.stdin.pipe(process.stderr); console.log(process.argv[1]); process.exitCode = 3";
  expect(await captureProcess(node, ["-e", script, "$(a) 'b'"], { stdin: "é" })).toEqual({
    stdout: "$(a) 'b'\n",
    stderr: "é",
    code: 3,
  });
});

test("a program is found on PATH, and one that cannot start is the user's error", async () => {
  expect(findOnPath(basename(node, ".exe"), { PATH: dirname(node) })).toBe(node);
  expect(findOnPath("node", {})).toBeUndefined();
  await expect(captureProcess(`${node}-absent`, [])).rejects.toBeInstanceOf(UserError);
});

test("a child that ignores the abort is killed, once it is no longer ending", async () => {
  const abort = new AbortController();
  const stdout = new PassThrough().once("data", () => abort.abort());
  const script = "process.on('SIGTERM', () => {}); setInterval(() => {}, 1000); console.log('ready')";
  let asked = 0;
  const io = { stdout, stderr: stdout, signal: abort.signal };
  expect(await runProcess(node, ["-e", script], io, { isEnding: () => ++asked < 2 })).toBe(137);
  expect(asked).toBe(2);
});
