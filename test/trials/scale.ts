import { host } from "downbeat/host";

/** A count that trials.test.ts chose for this engine and this form of the trials. */
export function scale(name) {
  return Number(host.setting(name));
}

/** A seeded generator of whole numbers below `limit`, whose products stay exact on every engine. */
export function random(seed) {
  return (limit) => (seed = (seed * 75 + 74) % 65537) % limit;
}
