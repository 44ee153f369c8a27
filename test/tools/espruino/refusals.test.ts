import { expect, test } from "vitest";
import { buildForBoard } from "../../support/espruino.js";

test.each([
  ["console.log(10n)", /no bigint/],
  ["console.log(Symbol('key'))", /no symbols/],
  ["console.log(Symbol.toPrimitive)", /no symbols/],
  ["console.log(new Proxy({}, {}))", /lacks Proxy/],
  ["console.log(new globalThis.TextEncoder())", /lacks TextEncoder/],
  ["console.log(Object.freeze(process.env))", /lacks Object.freeze/],
  ["console.log(process.version.normalize())", /lacks the method normalize/],
  ["const { trunc } = Math; console.log(trunc(1))", /written in full/],
  ["console.log(/(?:a|b)?/.test(process.version))", /mismatches/],
  ["console.log(new RegExp(process.version))", /write it as a literal/],
  ["class List extends Array {}; console.log(List)", /cannot extend the built-in Array/],
  ["await process.version", /no top-level await/],
  ["console.log(JSON.parse('1', () => 2))", /reviver/],
  ["eval('1')", /cannot mend the code that eval runs/],
  ["console.log({ __proto__: {}, f() { return super.f; } })", /only in a class/],
])("%s stops the build, with file, line and reason", async (code, reason) => {
  const error = await buildForBoard(`// A first line.\n${code}\n`, "app.js").catch(
    (error: Error) => error.message,
  );
  expect(error).toMatch(/app\.js:2:\d+: /);
  expect(error).toMatch(reason);
});

test("what is never used, or is used only where `typeof` finds it, is not refused", async () => {
  const code = await buildForBoard(
    `export const unused = () => 10n; if (typeof Proxy !== "undefined") console.log(new Proxy({}, {}));`,
  );
  expect(code).toContain("new Proxy");
});

test("support code comes only with what needs it", async () => {
  const [promises, generators] = ["prototype.then", "has no throw method"];
  const has = async (source: string) => {
    const code = await buildForBoard(source);
    return [promises, generators].filter((part) => code.includes(part));
  };
  expect(await has(`console.log("plain")`)).toEqual([]);
  expect(await has(`console.log((function* () { yield 1; })())`)).toEqual([generators]);
  expect(await has(`(async () => console.log(await 1))()`)).toEqual([promises, generators]);
});

test("the firmware's modules are loaded with require", async () => {
  expect(await buildForBoard(`import storage from "Storage"; console.log(storage.list())`)).toContain(
    'require("Storage")',
  );
});
