import { builtSetting } from "../settings.js";

/** The environment's value for `name`, or else the one that the build was given. */
export function setting(name: string): string | undefined {
  return Object.hasOwn(process.env, name) ? process.env[name] : builtSetting(name);
}
