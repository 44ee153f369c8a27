// Rewrites sample.json, the cases that run on every engine: npx tsx test/text/conformance/generate.ts
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { allCases, randomWords } from "./cases.js";
import { askOracle } from "./oracle.js";

const word = randomWords(1);
const sample = Object.entries(allCases()).flatMap(([group, cases]) => {
  const count = Math.min(
    cases.length,
    /digits/i.test(group) ? 200 : /floats|integers/i.test(group) ? 100 : 40,
  );
  return Array.from({ length: count }, () => cases.splice(word() % cases.length, 1)[0]);
});
const answers = await askOracle(sample);
const lines = sample.map((parts, index) => JSON.stringify([answers[index], ...parts]));
writeFileSync(join(import.meta.dirname, "sample.json"), `[\n${lines.join(",\n")}\n]\n`);
