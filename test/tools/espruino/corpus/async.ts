import { opaque, show } from "./show.js";

const later = <T>(value: T, delay = 1) =>
  new Promise<T>((resolve) => setTimeout(() => resolve(value), delay));
const failLater = (error: unknown) => later(0).then(() => Promise.reject(error));
const outcome = (promise: PromiseLike<unknown>) =>
  promise.then(
    (value) => ["value", value],
    (error) => ["error", error],
  );

class Thenable {
  constructor(readonly value: number) {}
  then(resolve: (value: number) => void): void {
    resolve(this.value);
  }
}

class Counter {
  count = 0;
  add = async (amount: number) => (this.count += await later(amount));
  async twice(): Promise<number> {
    await this.add(1);
    return this.add(2);
  }
}

const log: unknown[] = [];

async function* numbers(): AsyncGenerator<number, string, unknown> {
  try {
    log.push(yield await later(1));
    yield* [later(2), 3];
    yield* (async function* () {
      yield 4;
    })();
    return "end";
  } finally {
    log.push(await later("closed"));
  }
}

async function guarded(): Promise<string> {
  try {
    await failLater("first");
    return "not reached";
  } catch (error) {
    return `${error} ${await later("caught")}`;
  } finally {
    log.push(await later("finally"));
  }
}

async function throwsAtOnce(): Promise<never> {
  throw "at once";
}

async function main(): Promise<void> {
  log.push("started");
  await undefined;
  show("starts at once", log.splice(0));
  show(
    "values",
    await 1,
    await later(2),
    await new Thenable(3),
    await (async () => new Thenable(4))(),
    await later(0).then(() => new Thenable(5)),
  );
  show("errors", await guarded(), log.splice(0), await outcome(throwsAtOnce()));
  try {
    await throwsAtOnce();
  } catch (error) {
    show("awaited error", error);
  }
  show("this", await new Counter().twice(), "next" in later(0), later(0) instanceof Promise);

  const made = [];
  for (let turn = 0; turn < 2; turn++) {
    await later(0);
    made.push(() => turn);
  }
  show(
    "loop",
    made.map((read) => read()),
  );

  for await (const item of numbers()) log.push(item);
  show("for await", log.splice(0));
  for await (const item of numbers()) if (item === 2) break;
  show("break", log.splice(0));
  const source = numbers();
  show(
    "queued",
    await Promise.all([source.next(), source.next("sent"), source.return("early"), source.next()]),
    log.splice(0),
  );

  show(
    "all",
    await Promise.all(new Set([later(1, 5), 2, new Thenable(3)])),
    await outcome(Promise.all([later(1), failLater("no")])),
    await Promise.all([]),
  );
  show(
    "race",
    await Promise.race([new Promise(() => {}), later("first")]),
    await Promise.any([failLater("no"), later("yes")]),
  );
  show(
    "settled",
    await Promise.allSettled([later(1), failLater("no")]),
    await Promise.any([failLater("no")]).catch((error) => error.errors),
  );
  show(
    "finally",
    await later(1).finally(() => opaque(2)),
    await outcome(failLater("kept").finally(() => later(0))),
  );
  await new Promise<void>((resolve) => queueMicrotask(resolve));
  show("end");
}

void main();
log.push("returned");
