const UNITS: Record<string, number> = {
  us: 1,
  µs: 1,
  ms: 1e3,
  s: 1e6,
  m: 6e7,
  min: 6e7,
  h: 3.6e9,
  d: 8.64e10,
};

/** "1.5s" in whole microseconds; undefined unless it is a number and a unit. */
export function parseTime(text: string): number | undefined {
  const [, amount, unit] = /^(\d+\.?\d*|\.\d+) ?(us|µs|ms|s|m|min|h|d)$/.exec(text) ?? [];
  return unit ? Math.round(Number(amount) * UNITS[unit]) : undefined;
}
