// Tree shaking stops at a class. This goes inside Downbeat's own: it drops the methods that nothing calls,
// the fields that nothing reads, and the code behind fields and options that nothing sets.
import type { BuildOptions } from "../../target.js";
import type { BundleHow, ModuleContext, Pass } from "../how.js";
import { link, type Linked } from "../link.js";
import { isOwn } from "../resolve.js";
import { underscoredWords } from "../short-names.js";
import { parseCode } from "../syntax.js";
import { cut, type Verdict } from "./cut.js";
import { addMentions, type Mentions } from "./mentions.js";
import { findReach, unsetIn, type Rules } from "./reach.js";
import { nameTaskIterator, taskIterator } from "./task-results.js";

/** What engines and built-in functions call without the program spelling it. */
const protocol =
  /^(next|return|throw|toString|valueOf|toJSON|toLocaleString|length|handleEvent|message|name)$/;

/** The options of schedulers, tasks and queues, which are read as `options.name`. */
const knownOptions = /^(capacity|logger|onError|onMiss|overrun|delay|period|whenFull)$/;

function judge(trial: Linked, { names, open }: Mentions): Verdict {
  const program = parseCode(trial.chunks[0].code);
  const ownCode = [...trial.modules].flatMap(([id, { code }]) => (isOwn(id) ? code : [])).join("\n");
  const fields = new Set(underscoredWords(ownCode).filter((name) => /^_[A-Za-z]/.test(name)));
  // Text is enough, since esbuild starts each method on a line. One that is missed is only kept.
  const heads = ownCode.matchAll(/^ +(?:static |async |get |set |\*)*(\w+)\(.*\) \{$/gm);
  const methods = new Set([...heads].map((head) => head[1])).add(taskIterator);
  const isOpen = open || program.body.some(({ type }) => type.startsWith("Export"));
  // Options could also come from parsed text.
  const optionsAreSeen = !isOpen && !names.has("parse") && !names.has("fromEntries");
  const rules: Rules = {
    isKept: (name) =>
      names.has(name) || protocol.test(name) || (isOpen && (name[0] !== "_" || name === taskIterator)),
    canFold: ({ object }, name) =>
      !names.has(name) &&
      (fields.has(name) ||
        (optionsAreSeen &&
          knownOptions.test(name) &&
          object.type === "Identifier" &&
          object.name === "options")),
  };
  const reach = findReach(program, rules);
  return {
    isUncalled: (name) => methods.has(name) && !reach.mentioned.has(name) && !rules.isKept(name),
    isIdleField: (name) =>
      fields.has(name) && !names.has(name) && !(reach.read.has(name) && reach.set.has(name)),
    isUnset: unsetIn(reach, rules),
  };
}

/** What is spelled by the support code that a target's passes imported, which the trial did not see. */
function supportNames(trial: Linked, linked: Linked): Set<string> {
  const mentions: Mentions = { names: new Set(), open: false };
  const support = new Set([...linked.modules.keys()].filter((id) => !trial.modules.has(id)));
  for (const id of support) {
    const module = trial.modules.get(id) ?? linked.modules.get(id);
    if (!module) continue;
    addMentions(parseCode(module.code), mentions);
    for (const imported of module.imports) support.add(imported);
  }
  return mentions.names;
}

/** Links the program twice: once to see what it reaches, and then without the rest. */
export async function linkPruned(options: BuildOptions, how: BundleHow): Promise<Linked> {
  const naming: Pass<ModuleContext> = (code, { id }) => nameTaskIterator(code, id);
  // A target's passes may lower classes, so the trial goes without them.
  const trial = await link(options, {
    ...how,
    modulePasses: [naming],
    manualChunks: undefined,
    format: "es",
  });
  const mentions: Mentions = { names: new Set(), open: false };
  for (const [id, { code, importsPlatform }] of trial.modules) {
    if (isOwn(id)) continue;
    addMentions(parseCode(code), mentions);
    mentions.open ||= importsPlatform;
  }
  for (const name of mentions.names)
    if (name[0] === "_" && !trial.userNames.has(name)) mentions.names.delete(name);
  for (const name of how.keep ?? []) mentions.names.add(name);

  for (;;) {
    const verdict = judge(trial, mentions);
    const pass: Pass<ModuleContext> = (code, { id, own }) =>
      own && id.endsWith(".ts") && trial.modules.has(id)
        ? cut(verdict.isUncalled(taskIterator) ? nameTaskIterator(code, id) : code, verdict)
        : undefined;
    const linked = await link(options, { ...how, modulePasses: [pass, ...(how.modulePasses ?? [])] });

    const needed = [...supportNames(trial, linked)].filter(
      (name) => verdict.isUncalled(name) || verdict.isIdleField(name),
    );
    if (needed.length === 0) return linked;
    for (const name of needed) mentions.names.add(name);
  }
}
