// A test harness small enough for every engine. A suite calls `test` for each case, then `run`.
import { cout } from "downbeat";

const cases = [];

/** Adds a case. Its body may return a promise. */
export function test(name, body) {
  cases.push({ name, body });
}

function show(value) {
  if (Array.isArray(value)) return "[" + value.map(show).join(", ") + "]";
  return typeof value === "string" ? JSON.stringify(value) : "" + value;
}

function same(a, b) {
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b;
  return a.length === b.length && a.every((item, index) => same(item, b[index]));
}

/** Compares with `===`, and arrays item by item. */
export function equal(actual, expected) {
  if (!same(actual, expected)) throw new Error("got " + show(actual) + ", expected " + show(expected));
}

/** Checks an error's code, and that its message holds each of `parts`. */
export function isError(error, code, ...parts) {
  equal(error && error.code, code);
  for (const part of parts) if (error.message.indexOf(part) < 0) equal(error.message, "..." + part + "...");
}

/** Checks that `body` throws such an error. */
export function throws(body, code, ...parts) {
  try {
    body();
  } catch (error) {
    return isError(error, code, ...parts);
  }
  throw new Error("nothing was thrown, expected " + code);
}

function runFrom(index) {
  for (; index < cases.length; index++) {
    const name = cases[index].name;
    const next = index + 1;
    const pass = () => cout.write("ok " + name + "\n");
    const fail = (error) => cout.write("not ok " + name + ": " + ((error && error.message) || error) + "\n");
    try {
      const pending = cases[index].body();
      if (pending instanceof Promise) return void pending.then(pass, fail).then(() => runFrom(next));
      pass();
    } catch (error) {
      fail(error);
    }
  }
  cout.write("end " + cases.length + "\n");
  cout.flush();
}

/** Runs the cases in order, and prints a line for each. */
export function run() {
  runFrom(0);
}
