import config from "mc/config";
import { builtSetting } from "../settings.js";

export * from "./devices.js";
export { busyWait, clock } from "./clock.js";
export { stderr, stdout } from "./console.js";

/** What `--set name=value` gave this build, or else that entry of the manifest's `config`. */
export function setting(name: string): string | undefined {
  const value: unknown = builtSetting(name) ?? config[name];
  // The second test keeps out what `config` inherits, such as "toString".
  return value === undefined || value instanceof Object || name === "__proto__" ? undefined : `${value}`;
}
