import { format, sprintf } from "downbeat";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkProgram } from "../../tools/check/index.js";
import { braceFormats, printfFormats } from "./arbitraries.js";
import { outcome } from "./conformance/value.js";
import { withProgram } from "./program.js";

const head = `import { cout, format, formatInt, formatTo, Logger, ms, sprintf, TextStream, type CheckedFormat, type FormatValues } from "downbeat"; const log = new Logger("a"); declare const text: string, caught: unknown;`;

/** What `downbeat check` says of each statement, if anything. */
function complaints(statements) {
  return withProgram([head, ...statements].join("\n"), (program) => {
    const { problems } = checkProgram(program);
    expect(problems.filter(({ place }) => !(place?.line > 1))).toEqual([]);
    return statements.map((_, index) => problems.find(({ place }) => place.line === index + 2)?.message);
  });
}

test("a fault gets a sentence, and sound calls get none", async () => {
  const cases = [
    [`format("{:d}", "a");`, "the type d needs an integer"],
    [`format("{} {}", 1);`, "the format needs more arguments than the 1 given"],
    [`format("{2}", 1, 2);`, "the format needs more arguments than the 2 given"],
    [`format("{:q}", 1);`, expect.stringContaining("unexpected 'q' in a field")],
    [`format("a {", 1);`, "missing }: write {{ for a brace"],
    [`format("a }");`, "unmatched }: write }} for a brace"],
    [`format("{} {0}", 1);`, "number all the arguments or none"],
    [`format("{:1000}", 1);`, "a width, precision or index is at most 999"],
    [`format("{:.2d}", 1);`, "the type d takes no precision"],
    [`format("{:+}", "a");`, "a sign, # and 0 need a number"],
    [`format("{:{}}", 1, "a");`, "a nested width or precision needs an integer"],
    [`format("{}", [1]);`, "this value cannot be shown: give it a printTo method"],
    [`formatTo(cout, "{:s}", 1);`, "the type s needs text"],
    ...["trace", "debug", "info", "warn", "err", "critical"].map((level) => [
      `log.${level}("{:.2f}", true);`,
      "the type f needs a number",
    ]),
    [`sprintf("%d", "a");`, "%d needs an integer"],
    [`sprintf("%*s", "a");`, "the format needs more arguments than the 1 given"],
    [`sprintf("50%");`, "the format ends inside a conversion: write %% for a percent sign"],
    [`new TextStream(cout).format("%s", 1);`, "%s needs text"],
    [`format("{} {:d} {:😀^8.2f} {{}}", "a", 1n, ms(2), "surplus");`],
    [`format(text, 1); format(\`a \${text} {}\`, 1); format("{} {}", ...[text].slice());`],
    [`log.err("{} {:>9} {}", caught, formatInt(1), new Error("e"));`],
    [`export const show = <T extends number>(value: T) => format("{:d} {}", value, value);`],
    [
      `export function note<F extends string, A extends unknown[]>(f: CheckedFormat<F, A>, ...v: FormatValues<F, A>) { log.info(f, ...v); }`,
    ],
    [`format("${"{:>8.2f} ".repeat(40)}", ${"1, ".repeat(40)});`],
    [`sprintf("%v", { acceptsLetter: () => true, writeTo() {} });`],
  ];
  const said = await complaints(cases.map(([statement]) => statement));
  expect(cases.map(([statement], index) => [statement, said[index]])).toEqual(
    cases.map(([statement, sentence]) => [statement, sentence]),
  );
});

test.each([
  ["format", format, braceFormats],
  ["sprintf", sprintf, printfFormats],
])("the compiler refuses just what %s throws on", async (name, front, formats) => {
  // Values that fit every spec that their type fits.
  const values = fc.array(fc.constantFrom(7, 7, 7, 7n, "a", true, null), { minLength: 1, maxLength: 4 });
  const calls = fc
    .sample(fc.tuple(formats, values), { seed: 5, numRuns: 500 })
    // The compiler holds to the standard here, where the engine follows libc++ and lets "0" pass.
    .filter(([template]) => !/[<>^]0/.test(template));
  const source = (value) => (typeof value === "bigint" ? `${value}n` : JSON.stringify(value));
  const statements = calls.map(([template, given]) => `${name}(${[template, ...given].map(source)});`);
  const said = await complaints(statements);
  const throws = calls.map(([template, given]) => outcome(() => front(template, ...given)) === "!");
  expect(statements.filter((_, index) => throws[index] !== !!said[index])).toEqual([]);
  expect(throws.filter((thrown) => !thrown).length).toBeGreaterThan(50);
});
