import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { cp, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { packagePath } from "../package-root.js";
import { findOnPath } from "../process.js";
import { cacheFolder, keepInCache } from "./folders.js";
import { withLock } from "./lock.js";
import type { Sdk } from "./sdk.js";

const sdkFolders = [
  "xs/includes",
  "xs/platforms",
  "xs/sources",
  "modules/base/timer",
  "modules/base/timer/mc",
  "tools/mcconfig",
];

const filesIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));

/** Changes whenever the objects would: with the SDK's sources, ours, or the compiler. */
function keyOf(sdk: Sdk, kind: string): string {
  const hash = createHash("sha256").update(`${process.arch} ${process.env.CC}`);
  for (const file of [
    findOnPath("cc") ?? [],
    sdkFolders.flatMap((name) => filesIn(join(sdk.root, name))),
  ].flat()) {
    const { size, mtimeMs } = statSync(file);
    hash.update(`${file} ${size} ${mtimeMs}`);
  }
  const ours = filesIn(packagePath("targets/moddable/desktop")).filter((file) => /\.(c|h|mk)$/.test(file));
  for (const file of ours) hash.update(readFileSync(file));
  return `${kind}-${hash.digest("hex").slice(0, 16)}`;
}

export interface CachedBuild {
  /** "release" or "debug". */
  kind: string;
  /** The folder where make looks for the objects that all programs share, and else compiles them. */
  objects: string;
  /** Runs make: for those objects alone if `shared`, and otherwise for the program. */
  make(shared: boolean): Promise<void>;
  signal?: AbortSignal;
}

/** Builds with XS's objects from the cache. Each build gets a copy, so no two write the same file. */
export async function withCachedObjects(sdk: Sdk, build: CachedBuild): Promise<void> {
  const cache = await cacheFolder("xs");
  if (cache) {
    const key = keyOf(sdk, build.kind);
    const entry = join(cache, key);
    const fill = async () => {
      if (existsSync(entry)) return;
      await build.make(true);
      await cp(build.objects, `${entry}.lock/objects`, { recursive: true });
      await rename(`${entry}.lock/objects`, entry);
    };
    try {
      if (!existsSync(entry)) await withLock(`${entry}.lock`, fill, build.signal);
      await keepInCache(cache, key);
      await cp(entry, build.objects, { recursive: true });
    } catch (error) {
      // A cache that is read-only, full or being cleared only costs time.
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
      await rm(join(build.objects, "."), { recursive: true, force: true });
    }
  }
  await build.make(false);
}
