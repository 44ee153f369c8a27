/* eslint-disable no-useless-assignment -- The odd forms are the point. */
import { opaque, show, thrown } from "./show.js";

const log = [];
const drained = () => log.splice(0);

function* plain(first, second = first + 1, ...rest) {
  const got = yield first;
  yield [got, second, rest, arguments.length, this && this.tag];
  return "end";
}
let g = plain.call({ tag: "self" }, 1, undefined, 3);
show(
  "plain",
  g.next("lost"),
  g.next("sent"),
  g.next(),
  g.next(),
  g.return(4),
  thrown(() => g.throw("late")),
);
show(
  "unstarted",
  plain().return(1),
  thrown(() => plain().throw("early")),
);

function* operands(list) {
  let sum = 1;
  sum += (yield "a") + sum++ * (yield "b");
  list[yield "c"] = { sum, both: (yield "d") && (yield "e"), either: (yield "f") ?? (yield "g") };
  return [(yield "h") ? yield "i" : yield "j", `${yield "k"}!`, Math.max(yield "l", ...(yield "m")), list];
}
g = operands([]);
show(
  "operands",
  [0, 2, 3, 0, 1, "E", null, "G", 0, "J", "K", 1, [5, 2]].map((sent) => g.next(sent).value),
);

/** An iterator written by hand, which reuses its result. */
function manual(count, extras) {
  const result = { value: 0, done: false };
  return {
    [Symbol.iterator]() {
      return this;
    },
    next(sent) {
      log.push(["next", sent]);
      result.done = ++result.value > count;
      return result;
    },
    ...extras,
  };
}
function* over(source) {
  try {
    log.push(["gave", yield* source]);
  } catch (error) {
    log.push(["caught", error instanceof TypeError ? "TypeError" : error]);
  } finally {
    log.push("finally");
  }
}
g = over(manual(2));
show("delegate", g.next("a").value, g.next("b").value, g.next("c"), drained());
g = over(manual(2));
show("return, no method", g.next().value, g.return(7), drained());
g = over(manual(2, { return: () => (log.push("closed"), {}) }));
show("throw, no method", g.next().value, g.throw("x"), drained());
g = over(manual(2, { throw: (error) => ({ value: error + "!", done: true }) }));
show("throw, handled", g.next().value, g.throw("x"), drained());
g = over(manual(2, { return: (value) => ({ value, done: false }) }));
show("return, refused", g.next().value, g.return(5), g.next().value, drained());
show(
  "lists",
  [...over([1, 2])],
  [...over(new Uint8Array([3]))],
  [...over("ab")],
  [...over(new Set([4]))],
  drained(),
);
show("not iterable", [...over(opaque(5))], [...over(opaque(undefined))], [...over(opaque({}))], drained());

function* stubborn() {
  try {
    try {
      yield 1;
    } finally {
      log.push("inner");
      yield 2;
      log.push("after");
    }
  } finally {
    log.push("outer");
  }
}
g = over(over(stubborn()));
show("finally yields", g.next(), g.return("r"), g.next(), drained());
g = over(over(stubborn()));
show("second return", g.next(), g.return("r"), g.return("s"), g.next(), drained());
g = stubborn();
show(
  "throw in finally",
  g.next(),
  g.throw("t"),
  thrown(() => g.throw("u")),
  drained(),
);

function* failing() {
  yield opaque(null).x;
}
g = failing();
show(
  "ends at an error",
  thrown(() => g.next()),
  g.next(),
);

function* closures() {
  const made = [];
  let shared = 0;
  for (let turn = 0; turn < 3; turn++) {
    made.push(() => turn + shared);
    shared += yield hoisted(turn);
  }
  function hoisted(turn) {
    return turn * shared;
  }
  return made.map((read) => read());
}
g = closures();
show("closures", g.next(), g.next(10), g.next(20), g.next(30));

function nested(step) {
  let total = 0;
  return (function* count(depth) {
    if (depth) yield* count(depth - 1);
    yield (total += step);
  })(2);
}
show("nested", [...nested(2)]);

function* many() {
  let sum = 0;
  for (let turn = 0; turn < 2000; turn++)
    sum += yield* (function* () {
      return turn;
    })();
  return sum;
}
show("no recursion", many().next());

class Base {
  *items(extra) {
    yield this.first;
    yield extra;
  }
}
class Derived extends Base {
  first = 1;
  *items() {
    yield* super.items(2);
    yield [0].map(() => this.first + 2)[0];
  }
  *[Symbol.iterator]() {
    yield* this.items();
  }
  static *all() {
    yield* new this();
  }
}
show(
  "methods",
  [...Derived.all()],
  [
    ...{
      *[Symbol.iterator]() {
        yield 1;
      },
    },
  ],
);

function* eager(value = log.push("default")) {
  yield value;
}
eager();
show("eager parameters", drained());
