/* eslint-disable no-loss-of-precision -- The odd forms are the point. */
import { opaque, show } from "./show.js";

const bits = (value: number) => Array.from(new Uint32Array(new Float64Array([value]).buffer));
const literals = [
  0.1, 0.3, 0.7, 1.1, 123.456, 3.141592653589793, 0.30000000000000004, 1e21, 1e23, 1.5e300, 1e-7, 2.5e-300,
  5e-324, 1.7976931348623157e308, 9007199254740993, 4294967296, 12345678901234567890, -0, 1e3,
];
show("literals", opaque(literals).map(bits), opaque(0.3) === opaque(3) / opaque(10));

const third = opaque(1) / 3;
const unit: string = opaque(" m");
let line: string = opaque("x=");
line += third;
show(
  "text",
  String(third),
  `${third}`,
  "" + third,
  third + unit,
  unit + third,
  line,
  third.toString(),
  [third, [1e21]].join("|"),
  `${[third]}`,
  literals.map(String),
  opaque(255).toString(16),
);

const samples = opaque([
  0,
  0.5,
  1.5,
  2.5,
  -2.5,
  1.005,
  1.45,
  0.125,
  1e-7,
  1.234e-10,
  -1e-7,
  999.9996,
  123456.789,
  1e21,
  NaN,
]);
show(
  "toFixed",
  samples.map((value) => [value.toFixed(), value.toFixed(2), value.toFixed(12)].join(" ")),
);
show(
  "toPrecision",
  samples.map((value) => [value.toPrecision(1), value.toPrecision(4)].join(" ")),
);
show(
  "toExponential",
  samples.map((value) => [value.toExponential(), value.toExponential(1)].join(" ")),
);
show(
  "chain",
  opaque<{ value: number } | undefined>(undefined)?.value.toFixed(1),
  opaque<number | undefined>(1.25)?.toFixed(1),
);

const texts = opaque([
  "0.3",
  "010",
  " 12 ",
  "",
  "-4807.038",
  "1e3",
  "1.5e-3",
  "0x1f",
  "1x",
  ".5",
  "5.",
  "1e",
  "-Infinity",
  ".",
]);
show(
  "reading",
  texts.map(Number),
  texts.map((text) => +text),
  texts.map(parseFloat),
  Number(opaque(null)),
  Number(opaque(true)),
);

const halves = opaque([-2.5, -1.2, 0.49999999999999994, 2.5, 1e20, Infinity, NaN]);
show("rounding", halves.map(Math.round), halves.map(Math.trunc), halves.map(Math.sign));
show(
  "math",
  Math.imul(opaque(0x7fffffff), opaque(-0x6543210f)),
  Math.clz32(opaque(1000)),
  Math.fround(opaque(0.1)),
  opaque([1000, 0.001, 1e15]).map(Math.log10),
  Math.log2(opaque(2 ** 29)),
  Math.cbrt(opaque(-27)),
  Math.hypot(opaque(3), 4),
);
const odd = opaque([1, 1.5, "1", NaN, Infinity, 2 ** 53]);
show(
  "number",
  odd.map(Number.isInteger),
  odd.map(Number.isSafeInteger),
  odd.map(Number.isFinite),
  odd.map(Number.isNaN),
  Number.EPSILON,
  Number.MIN_VALUE,
  Number.MAX_SAFE_INTEGER,
  Date.now() % 1,
);
show(
  "json",
  JSON.stringify({
    third,
    text: 'é"\n\u0001',
    get read() {
      return [undefined, NaN];
    },
    gone: undefined,
    when: new Date(0),
    empty: {},
  }),
  JSON.stringify([1, { a: [] }], null, 2),
  JSON.stringify({ a: 1, b: 2 }, ["b"]),
);
let power = opaque(3);
power **= 2;
show("powers", power, opaque(10) ** 15, Math.pow(opaque(10), -2), opaque([25, 144, 1e10]).map(Math.sqrt));
