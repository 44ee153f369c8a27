/** The value that `--set name=value` gave this build. The bundler replaces this module. */
export function builtSetting(_name: string): string | undefined {
  return undefined;
}
