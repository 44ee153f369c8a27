import { cout } from "downbeat";

function text(value: unknown): string {
  if (Array.isArray(value)) return `[${Array.from(value, text).join(", ")}]`;
  if (typeof value === "string") return `"${value}"`;
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || !value) return String(value);
  return `{${Object.keys(value)
    .map((key) => `${key}: ${text((value as Record<string, unknown>)[key])}`)
    .join(", ")}}`;
}

/** Prints values in a form that tells their types apart. */
export function show(name: string, ...values: unknown[]): void {
  cout.write(`${name}: ${values.map(text).join(" ")}\n`);
}

/** Gives what `body` throws. */
export function thrown(body: () => unknown): unknown {
  try {
    return ["no error", body()];
  } catch (error) {
    return error instanceof Error ? error.name : error;
  }
}

const box: unknown[] = [];

/** Gives `value`, in a way that keeps the minifier from working a result out itself. */
export function opaque<T>(value: T): T {
  box.push(value);
  return box.pop() as T;
}
