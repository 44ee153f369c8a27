import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { checkProgram, showProblem } from "../../tools/check/index.js";
import { packagePath } from "../../tools/package-root.js";
import { runOn } from "../support/engines.js";
import { projectWith } from "../support/project.js";

const pages = ["README.md", ...readdirSync(packagePath("docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && existsSync(packagePath(page)),
);

/** A page's ts blocks, each with the text block that directly follows it, if one does. */
function blocksOf(page) {
  const text = readFileSync(packagePath(page), "utf8");
  return [...text.matchAll(/^```ts\n([^]*?)^```\n(?:\s*^```text\n([^]*?)^```$)?/gm)].map((match) => {
    const line = text.slice(0, match.index).split("\n").length;
    // Blank lines give each error the line number that it has on the page.
    return { file: `${page}-${line}.ts`, code: "\n".repeat(line) + match[1], output: match[2] };
  });
}

const blocks = pages.flatMap(blocksOf);
const folder = projectWith(Object.fromEntries(blocks.map(({ file, code }) => [file, code])), afterAll);
symlinkSync(packagePath("node_modules"), join(folder, "node_modules"), "junction");

test("every ts block passes `downbeat check`", () => {
  expect(blocks.length).toBeGreaterThan(0);
  const { problems } = checkProgram(blocks.map(({ file }) => join(folder, file)));
  expect(problems.map(showProblem)).toEqual([]);
});

test.for(blocks.filter(({ output }) => output !== undefined))(
  "$file prints what the page shows",
  async (block) => {
    const { stdout, stderr, code } = await runOn("node", join(folder, block.file), { virtual: true });
    expect(stdout, stderr).toBe(block.output);
    expect(code, stderr).toBe(0);
  },
);

test("links between pages lead to files", () => {
  const broken = pages.flatMap((page) =>
    [
      ...readFileSync(packagePath(page), "utf8")
        .replace(/^```[^]*?^```|`[^`\n]*`/gm, "")
        .matchAll(/\]\((?!\w+:|#)([^)#]+)/g),
    ]
      .filter(([, path]) => !existsSync(packagePath(page, "..", path)))
      .map(([, path]) => `${page} -> ${path}`),
  );
  expect(broken).toEqual([]);
});
