// Uploads through the `espruino` command-line tool.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { Writable } from "node:stream";
import { inTempFolder, writeBundle } from "../bundle/index.js";
import { findOnPath, runProcess } from "../process.js";
import type { FlashOptions, RunIo } from "../target.js";
import { UserError } from "../user-error.js";
import { bundleForEspruino } from "./build.js";

/** How long the board is listened to after an upload, in milliseconds. */
const listening = 1000;

/** The tool reports these, and exits with 0 all the same. */
const failures: [RegExp, string][] = [
  [
    /Unable to connect|Port .* not found/,
    "cannot connect: check the port, and close any other program that has it open",
  ],
  [
    /Unable to retrieve board information|Prompt not detected|No prompt/,
    "the board does not answer: reset it and try again",
  ],
  [/Module .* not found/, "a module was not found: check its name, and the connection to espruino.com"],
  [
    /LOW_MEMORY|MEMORY\b|Out of Memory/,
    "the board ran out of memory: upload to flash, not to RAM, or use less",
  ],
  [/FIFO_FULL/, "the board lost part of the upload: try again, or over another connection"],
  [
    /Unable to find or create file|Unable to write|File already written/,
    'the board\'s storage is full: erase files with require("Storage")',
  ],
  [/^--\] .*Uncaught /, "the program failed on the board as it started"],
];

function findTool(program: string): string[] {
  for (const from of [program, import.meta.url]) {
    try {
      return [process.execPath, createRequire(from).resolve("espruino/bin/espruino-cli.js")];
    } catch {
      // It may be installed in the next place.
    }
  }
  const installed = findOnPath("espruino");
  if (installed) return [installed];
  throw new UserError(
    "cannot find the espruino upload tool: run `npm install --save-dev espruino` in your project",
  );
}

function toolArguments({ port, board, ram }: FlashOptions, folder: string): string[] {
  // The tool takes any later argument with ".js" in it for the file.
  if (!port || port.startsWith("-") || port.includes(".js")) {
    throw new UserError(
      "flash needs the board's port: pass --port /dev/ttyACM0, COM3, tcp://host:23 or a Bluetooth address",
    );
  }
  const isFile = !!board?.includes(".");
  if (board && isFile && !existsSync(board)) throw new UserError(`${board}: no such board file`);
  const isBluetooth = /^([\da-f]{2}[:-]){5}[\da-f]{2}$|^[\da-f]{32}$/i.test(port);
  return [
    ...["--port", port, "--config", `SAVE_ON_SEND=${ram ? 0 : 1}`],
    ...(isBluetooth ? [] : ["--no-ble"]),
    ...(board ? ["--board", isFile ? resolve(board) : board] : []),
    // The board itself tells the tool all that an upload needs, so it is kept from asking the web.
    ...(board && !isFile ? [] : ["--config", `BOARD_JSON_URL=${folder}`]),
  ];
}

function byLine(take: (line: string) => void): Writable {
  let rest = "";
  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      const lines = (rest + chunk.toString()).split("\n");
      rest = lines.pop()!.slice(-4096);
      lines.forEach(take);
      done();
    },
  });
}

/** Uploads a program, to flash storage unless `ram` is set, and gives the exit code. */
export async function flashEspruino(options: FlashOptions, io: RunIo): Promise<number> {
  const [command, ...script] = findTool(options.program);
  return inTempFolder(async (folder) => {
    const args = toolArguments(options, folder);
    const built = await writeBundle(await bundleForEspruino(options), folder);
    io.onBuilt?.(built);

    const enough = new AbortController();
    let failure: string | undefined;
    let ending: NodeJS.Timeout | undefined;
    const watch = (line: string) => {
      failure ??= failures.find(([pattern]) => pattern.test(line))?.[1];
      // The tool stays for as long as the program prints.
      if (line.startsWith("Upload Complete")) ending ??= setTimeout(() => enough.abort(), listening);
    };
    // The missing board file is expected.
    let inBoardError = false;
    const stderr = byLine((line) => {
      watch(line);
      inBoardError ||= line.includes("ENOENT") && line.includes(folder);
      if (!inBoardError) io.stderr.write(line + "\n");
      else if (line.startsWith("}")) inBoardError = false;
    });
    const stdout = byLine((line) => {
      watch(line);
      io.stdout.write(line + "\n");
    });
    const signal = AbortSignal.any([enough.signal, ...(io.signal ? [io.signal] : [])]);
    const code = await runProcess(command, [...script, built.files[0], ...args], { stdout, stderr, signal });
    clearTimeout(ending);
    if (io.signal?.aborted) return code;
    if (failure || !ending)
      throw new UserError(`${options.port}: ${failure ?? "the upload tool ended before the upload did"}`);
    return 0;
  });
}
