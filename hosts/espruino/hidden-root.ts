interface HiddenRoot {
  timers: unknown[];
  /** An uncaught error that the engine has yet to report. */
  except?: unknown;
}

/** Where the engine keeps its own state. The name is one byte, which a string literal cannot spell. */
export function hiddenRoot(): HiddenRoot {
  return (globalThis as unknown as Record<string, HiddenRoot>)[String.fromCharCode(0xff)];
}
