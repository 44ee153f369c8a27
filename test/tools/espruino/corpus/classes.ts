import { opaque, show, thrown } from "./show.js";

class A {
  static count = 0;
  static readonly tags = ["a"];
  static make<T extends A>(this: new () => T): T {
    return new this();
  }
  static get title(): string {
    return "title of " + this.tags[0];
  }
  constructor(public id = ++A.count) {}
  describe(): string {
    return "A" + this.id;
  }
  get size(): number {
    return this.id;
  }
}
class B extends A {
  override describe(): string {
    return "B" + super.describe();
  }
  override get size(): number {
    return super.size * 10;
  }
}
class C extends B {
  static override readonly tags = ["c"];
  static {
    this.tags.push("block");
  }
}
class D extends C {
  double = this.id * 2;
  constructor() {
    super(7);
  }
  override describe(): string {
    return "D" + [0].map(() => super.describe())[0];
  }
  static override make<T extends A>(this: new () => T): T {
    return super.make<T>();
  }
}
const d = D.make();
show(
  "chain",
  d.describe(),
  d.size,
  d.double,
  d instanceof A,
  d instanceof C,
  new B() instanceof C,
  d.constructor === D,
  d.constructor.name,
);
show("statics", B.count, D.tags, D.title, B.title, ((B.count = 9), [A.count, B.count]));

class Account {
  static #opened = 0;
  #balance = 0;
  #note?: string;
  owner = "me";
  constructor() {
    Account.#opened++;
  }
  #add(amount: number): void {
    this.#balance += amount;
  }
  get #twice(): number {
    return this.#balance * 2;
  }
  deposit(amount: number): unknown[] {
    this.#add(amount);
    this.#note ??= "first";
    return [this.#balance++, this.#twice, this.#note, Account.#opened];
  }
  static holds(value: object): boolean {
    return #balance in value;
  }
}
class Savings extends Account {
  #balance = "other";
  other(): string {
    return this.#balance;
  }
}
const savings = new Savings();
const keys: string[] = [];
for (const key in savings) keys.push(key);
show(
  "private",
  savings.deposit(5),
  savings.other(),
  savings,
  keys,
  JSON.stringify(savings),
  Account.holds(savings),
  Account.holds({}),
);

class Fault extends Error {
  constructor(
    readonly code: number,
    cause?: unknown,
  ) {
    super(`fault ${code}`, { cause });
    this.name = new.target.name;
  }
}
class Worse extends Fault {}
class Bare extends TypeError {}
const worse = new Worse(3, "why");
show(
  "errors",
  worse instanceof Fault,
  worse instanceof Error,
  worse.message,
  worse.code,
  worse.cause,
  String(worse),
  typeof worse.stack,
);
show(
  "more errors",
  String(new Bare("x")),
  new Bare() instanceof Error,
  String(new RangeError("r")),
  new RangeError() instanceof Error,
  new Error().message,
  new Error("m", { cause: 1 }).cause,
);
show(
  "engine errors",
  thrown(() => opaque<{ x: 1 }>(null!).x),
  thrown(() => opaque<() => 1>(undefined!)()),
  thrown(() => JSON.parse("{")),
);

enum Level {
  Low,
  High = 5,
  Higher,
}
const enum Name {
  First = "first",
}
show("enums", Level.Higher, Level[opaque(5)], Name.First);

const Tagged = <T extends new (...args: never[]) => object>(Base: T) =>
  class extends (Base as new () => object) {
    tag = "mixed";
  };
const label = opaque("outer");
class Shadow extends Tagged(A) {
  seen = label;
  given: string;
  constructor(label: string) {
    super();
    this.given = label;
  }
  set value(value: string) {
    this.given = value;
  }
  get value(): string {
    return this.given;
  }
  get default(): number {
    return 1;
  }
  delete(): string {
    return "deleted";
  }
}
const shadow = new Shadow("inner");
shadow.value += "!";
show(
  "expressions",
  shadow.tag,
  shadow.seen,
  shadow.value,
  shadow.default,
  shadow.delete(),
  shadow instanceof A,
);
show(
  "in a loop",
  [1, 2].map(
    (n) =>
      new (class {
        n = n;
      })().n,
  ),
);
