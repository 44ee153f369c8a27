// Shapes that Espruino's parser mistakes, many of which a minifier makes by itself.
import { opaque, show, thrown } from "./show.js";
import legacy from "./show-legacy.cjs";

const bag = opaque({ a: 1, b: 2, list: [1, 2] });
const seen = [];
for (let found = ("a" in bag), turn = 0; turn < 1; turn++) seen.push(found);
show("in", seen, bag.list[(seen.pop(), 1)], delete opaque(bag).b, bag);

let count = opaque(8);
show(
  "division",
  count++ / 2 / 1,
  count-- / 3,
  opaque([4])[0] / 2,
  opaque(true) ? 0.5 : 1,
  -(-count),
  +(+count),
  count - -1,
);

const keywords = opaque({ default: 8, in: 6 });
keywords.in /= 2;
show("keywords", keywords.default / keywords.in / 2);

const call = (reset, print) => [reset, print];
show(
  "parameters",
  opaque(call)(1, 2),
  opaque((load) => load)(3),
  opaque(() => {})(),
  opaque(() => ({ a: 1 }))(),
  opaque((a) => (b) => (a ? b : 0))(1)(2),
);

class Label {
  stored = "a" + opaque("b");
  writes = 0;
  get text() {
    return this.stored;
  }
  set text(value) {
    this.writes++;
    this.stored = value;
  }
}
const label = opaque(new Label());
label.text += "c";
show("setter", label.text, label.writes);

let tests = 0;
do {
  if (opaque(true)) break;
} while (tests++ < 5);
show("do", tests);

function Maker() {
  return function Made() {
    this.made = true;
  };
}
show(
  "new",
  new new (opaque(Maker))()().made,
  new (opaque(Maker)())().made,
  opaque(function () {
    return { a: undefined };
  })().a,
);

const shadowed = opaque("outer");
function defaults(read = () => shadowed) {
  const shadowed = "inner";
  return [read(), shadowed];
}
const of = opaque(1);
show(
  "names",
  defaults(),
  of,
  opaque(function self(n) {
    return n ? self(n - 1) + 1 : 0;
  })(3),
  Object.keys(opaque({ __proto__: null, a: 1 })),
);
show(
  "errors in operands",
  thrown(() => [opaque(null).x, { a: 1 }, "s"]),
  thrown(() => {
    try {
      return opaque(null).x ? { a: 1 } : [2];
    } catch {
      return "caught";
    }
  }),
);
show("commonjs", legacy.describe(1 / opaque(3)), legacy.sum(1, 2, 3));

function search(list) {
  for (let at = 0; ; at++) if (!opaque(list[at])) return;
}
show("a last bare return", opaque(search)([1, 0]));
