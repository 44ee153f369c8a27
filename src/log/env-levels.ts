import { logSetting } from "./hooks.js";
import { rankOf } from "./levels.js";

interface Rule {
  /** In lower case; "" for every logger. */
  _name: string;
  _rank: number;
  _epoch: number;
}

/** At most one rule for a name. The one for every logger comes first, so that the others overrule it. */
let rules: Rule[] | undefined;

/**
 * Grows by more than any rank with each load. A logger stores its rank on top of this, so after a load it
 * seems to let everything pass, and its next call looks the rules up. No list of loggers is needed.
 */
export let epoch = 0;

/** After a load: the rank that the rules since the epoch `since` give a logger, or else `rank`. */
export function ruledRank(name: string, rank: number, since: number): number {
  for (let index = 0; index < rules!.length; index++) {
    const rule = rules![index];
    if (rule._epoch > since && (!rule._name || rule._name === name.toLowerCase())) rank = rule._rank;
  }
  return rank;
}

/**
 * Sets the levels of all loggers, those made later too, from a text such as `"warn,net=debug"`. A bare
 * level is for the loggers that are not named.
 *
 * @param text By default the setting `DOWNBEAT_LOG_LEVEL`, or else `CROUTON_LOG_LEVEL`.
 * @throws "bad-argument", having changed nothing, if a level is unknown.
 */
export function loadEnvLevels(text?: string): void {
  if (text === undefined && logSetting)
    text = logSetting("DOWNBEAT_LOG_LEVEL") || logSetting("CROUTON_LOG_LEVEL");
  const sections = (text || "").toLowerCase().split(",");
  const next = epoch + 8;
  let loaded = rules || [];
  sections.forEach((section) => {
    if (!section.trim()) return;
    const at = section.lastIndexOf("=");
    const name = at < 0 ? "" : section.slice(0, at).trim();
    const rule = { _name: name, _rank: lenientRank(section.slice(at + 1)), _epoch: next };
    const others = loaded.filter((other) => other._name !== name && (name || other._epoch === next));
    loaded = name ? others.concat([rule]) : [rule].concat(others);
  });
  rules = loaded;
  epoch = next;
}

/** The rank of a level as a person may write it. */
export function lenientRank(level: string): number {
  level = level.trim().toLowerCase();
  return rankOf(level === "warning" ? "warn" : level === "error" ? "err" : level);
}
