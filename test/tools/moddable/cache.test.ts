import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, expect, test, vi } from "vitest";
import { cacheEntries } from "../../../tools/moddable/folders.js";
import { withLock } from "../../../tools/moddable/lock.js";
import { withCachedObjects } from "../../../tools/moddable/object-cache.js";
import { projectWith } from "../../support/project.js";

afterEach(() => void vi.unstubAllEnvs());

/** A cache, an SDK of one source file, and a build whose "compiler" copies that file. */
function setUp() {
  const sources = ["xs/includes", "xs/platforms", "xs/sources", "modules/base/timer/mc", "tools/mcconfig"];
  const root = projectWith(Object.fromEntries(sources.map((folder) => [`${folder}/a.c`, "first"])));
  const source = join(root, "xs/sources/a.c");
  const counts = { compiled: 0, builds: 0 };
  vi.stubEnv("DOWNBEAT_CACHE", join(root, "cache"));
  async function build(): Promise<string> {
    const objects = join(root, `build${counts.builds++}`);
    async function make(): Promise<void> {
      if (existsSync(join(objects, "a.o"))) return;
      counts.compiled++;
      await sleep(20);
      mkdirSync(objects, { recursive: true });
      writeFileSync(join(objects, "a.o"), readFileSync(source));
    }
    await withCachedObjects({ root, mcconfig: "", env: {} }, { kind: "release", objects, make });
    return readFileSync(join(objects, "a.o"), "utf8");
  }
  return { root, source, counts, build };
}

test("builds that race compile XS once", async () => {
  const { counts, build } = setUp();
  expect(await Promise.all([build(), build(), build(), build()])).toEqual(Array(4).fill("first"));
  expect(counts.compiled).toBe(1);
});

test("a changed SDK is compiled again, and the cache stays within its bound", async () => {
  const { root, source, build } = setUp();
  for (let version = 1; version <= cacheEntries + 2; version++) {
    writeFileSync(source, "v".repeat(version));
    expect(await build()).toBe("v".repeat(version));
  }
  expect(readdirSync(join(root, "cache/xs"))).toHaveLength(cacheEntries);
});

test("a build works without a cache", async () => {
  const { source, build } = setUp();
  vi.stubEnv("DOWNBEAT_CACHE", join(source, "not a folder"));
  expect(await build()).toBe("first");
});

test("a lock is released after a failure, taken over from a dead holder, and can be given up on", async () => {
  const lock = join(projectWith({}), "lock");
  await expect(withLock(lock, () => Promise.reject(new Error("failed")))).rejects.toThrow("failed");
  mkdirSync(lock);
  await expect(withLock(lock, async () => "ran", AbortSignal.abort())).rejects.toThrow(/abort/);
  utimesSync(lock, 0, 0);
  expect(await withLock(lock, async () => "ran")).toBe("ran");
});
