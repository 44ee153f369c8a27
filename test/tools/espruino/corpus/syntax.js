/* eslint-disable no-useless-assignment, no-unsafe-finally, no-constant-binary-expression, no-sparse-arrays, @typescript-eslint/no-unused-expressions -- The odd forms are the point. */
import { opaque, show, thrown } from "./show.js";

show("hoisting", early(), typeof late, scoped());
function early() {
  return inner();
  function inner() {
    return "inner";
  }
}
var late = opaque(1);
function scoped() {
  leaked = opaque(2);
  if (opaque(false)) var leaked;
  return [leaked, typeof globalThis.leaked];
}

const made = [];
for (let turn = 0; turn < 3; turn++) made.push(() => turn);
for (const item of opaque([7, 8])) made.push(() => item);
for (const key in opaque({ a: 1, b: 2 })) made.push(() => key);
for (let turn = 0; turn < 2; turn++) {
  let fresh;
  if (!turn) fresh = "set";
  made.push(() => fresh);
}
show(
  "per-iteration let",
  made.map((read) => read()),
);

const {
  a,
  b: [c, , d = 4, ...e] = [],
  ["k" + opaque(1)]: f,
  ...g
} = opaque({ a: 1, b: [2, 3, undefined, 5, 6], k1: 7, x: 8 });
let [p, q] = opaque(new Set([1, 2]));
[p, q] = [q, p];
show(
  "destructuring",
  a,
  c,
  d,
  e,
  f,
  g,
  p,
  q,
  thrown(() => {
    const { x } = opaque(null);
    return x;
  }),
);

const sum = (first = 1, { second = first * 2 } = {}, ...rest) => [first, second, rest];
function count(_named, _other) {
  return [
    arguments.length,
    (function () {
      return arguments[0];
    })("own"),
    (() => arguments[0])(),
  ];
}
show("parameters", sum(), sum(2, { second: 0 }, 3, undefined), opaque(count)(1), opaque(count)(1, 2, 3));

class Pair {
  constructor(x, y) {
    this.both = [x, y];
  }
}
show(
  "spread",
  [0, ...opaque([1, [2]]), ..."hé"],
  Math.max(...opaque([1, 5]), 2),
  new Pair(...opaque([1, 2])),
  {
    a: 0,
    ...opaque({
      get a() {
        return 1;
      },
    }),
    ...opaque(null),
    b: 2,
  },
);

const some = opaque({
  inner: {
    get() {
      return this.value;
    },
    value: 1,
  },
  none: null,
  zero: 0,
});
some.none ??= 2;
some.zero ||= 3;
some.missing &&= 4;
show(
  "chains",
  some.inner?.get(),
  some.gone?.deep.deeper,
  some.inner.gone?.(),
  opaque(0) ?? 1,
  some.none,
  some.zero,
  opaque(2) ** (3 ** 2),
);

const key = opaque("dynamic");
const computed = {
  [key]: 1,
  get [key + "Twice"]() {
    return this[key] * 2;
  },
  get default() {
    return 3;
  },
  get "a b"() {
    return 4;
  },
  set "a b"(value) {
    this.seen = value;
  },
  é: 5,
  of: 6,
  static: 7,
};
computed["a b"] = 8;
show(
  "keys",
  computed.dynamicTwice,
  computed.default,
  computed["a b"],
  computed.seen,
  computed.é,
  computed.of,
  computed.static,
);

const tag = (parts, ...values) => [parts.slice(), parts.raw.slice(), values];
show(
  "templates",
  tag`a\n${1}b${"c"}`,
  `x${`y${opaque(1)}`}{}\``,
  String.raw`\t${1}`,
  `${{ toString: () => "text", valueOf: () => 1 }}`,
);

const seen = [];
outer: for (const row of opaque([1, 2, 3, 4])) {
  for (let column = 0; ; column++) {
    if (row === 2) continue outer;
    if (row === 4) break outer;
    if (column) break;
    block: {
      if (row === 3) break block;
      seen.push("block");
    }
    seen.push(row);
  }
}
show("labels", seen);

function choose(value) {
  const path = [];
  switch (value) {
    case 1:
      path.push(1);
    // falls through
    default:
      path.push("default");
    // falls through
    case 2:
      path.push(2);
      break;
    case "3":
      path.push(3);
  }
  return path;
}
show("switch", [1, 2, 3, "3"].map(choose));

function fail(error) {
  throw error;
}
function quiet() {
  try {
    fail("other");
  } catch {
    return;
  }
}
show(
  "finally",
  thrown(() => {
    try {
      return 1;
    } finally {
      opaque(fail)("from finally");
    }
  }),
  thrown(() => {
    try {
      opaque(fail)("kept");
    } finally {
      opaque(quiet)();
    }
  }),
  thrown(() => {
    try {
      opaque(fail)("lost");
    } finally {
      return "returned";
    }
  }),
  thrown(() => {
    try {
      return { first: opaque(fail)("in a literal"), second: 2 };
    } catch (error) {
      return error;
    }
  }),
);

const closed = [];
const endless = {
  [Symbol.iterator]: () => ({
    next: () => ({ value: 1, done: false }),
    return: () => (closed.push("closed"), {}),
  }),
};
for (const item of endless) if (item) break;
thrown(() => {
  for (const item of endless) fail(item);
});
const [only] = endless;
show(
  "closing",
  closed,
  only,
  typeof opaque([])[Symbol.iterator],
  opaque([5])[Symbol.iterator]().next(),
  Symbol.iterator in opaque({}),
);

let total = 1;
const bump = () => (total = 10);
total += opaque(bump)();
const cache = opaque({});
cache.entry = opaque(() => (cache.entry = "inner") && "outer")();
const list = opaque([1, 2, 3, 4]);
list.length = 3;
list.length--;
show(
  "assignment",
  total,
  cache,
  list.slice(),
  (list.length = 4),
  list.length,
  list[3],
  opaque([1, , 2]).length,
);

const holder = {
  value: 2,
  twice() {
    return [1].map(() => this.value * [1].map((one) => one + 1)[0]);
  },
};
function afterSkip(value) {
  if (!value) {
    opaque(0);
    opaque(1);
    return;
  }
  "string" === typeof value && seen.push(value);
  return seen.pop();
}
show("arrows and strings", holder.twice(), opaque(afterSkip)("text"));
show(
  "identity",
  opaque(new Date(0)) === opaque(new Date(0)),
  opaque({ valueOf: () => 1 }) === opaque(1),
  opaque(holder) !== opaque(holder),
);
show(
  "loose equality",
  opaque("null") == null,
  opaque("undefined") != undefined,
  opaque("null")?.length,
  opaque(undefined) == null,
);
