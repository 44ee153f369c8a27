// Every case is [front end, format, value, ...nested sizes]. Left out is only what docs/text.md lists as
// different, and what C leaves undefined.
import { decodeValue } from "./value.js";

/** A seeded source of 32-bit numbers. */
export function randomWords(seed) {
  return () => {
    seed ^= seed << 13;
    seed ^= seed >>> 17;
    return (seed ^= seed << 5) >>> 0;
  };
}

export function double(value) {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return Number.isNaN(value) ? "d7ff8000000000000" : "d" + bytes.toString("hex");
}

/** The doubles just below and above a positive one. */
export function neighbours(value) {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  return [...new Float64Array(BigUint64Array.of(bits - 1n, bits + 1n).buffer)];
}

/** Finite doubles, even over all bit patterns. */
export function randomDoubles(count, seed) {
  const words = Uint32Array.from({ length: 2 * count }, randomWords(seed));
  return [...new Float64Array(words.buffer)].filter(Number.isFinite);
}

function product(...choices) {
  return choices.reduce((texts, parts) => texts.flatMap((text) => parts.map((part) => text + part)), [""]);
}

/**
 * Each library has a fault under "#g" that the standards and the other library contradict, so only the other
 * is asked. libc++ 19 counts the zeros that lead 0.04 as digits; glibc drops the zeros after a carry.
 */
function isOracleFault([front, format, value]) {
  if (!/#.*g/i.test(format)) return false;
  const size = Math.abs(decodeValue(value));
  return front === "format" ? size > 0 && size < 1 : size > 9 && /^9\.9/.test(size.toExponential());
}

function pairs(front, formats, values) {
  const cases = formats.flatMap((format) => values.map((value) => [front, format, value]));
  return cases.filter((parts) => !isOracleFault(parts));
}

const ints = [0, 1, -1, 42, -42, 255, 300, -32769, 2147483647, -2147483648].map((value) => "i" + value);
const longs = [2 ** 31, 2 ** 32 + 5, -(2 ** 31) - 1, 2 ** 53 - 1, 1 - 2 ** 53].map((value) => "l" + value);
const floats = [0, -0, 1000, 2.5, -0.04, 0.0001, 999999.5, 1e21, NaN, Infinity, -Infinity].map(double);
// Values whose shortest form is the same in C++ and in ECMAScript.
const shortFloats = [0.1, -2.5, 1 / 3, 1e21, 1.5e300, 5e-324, NaN, Infinity, -Infinity].map(double);

function hardFloats() {
  const ties = [0.5, 1.5, 2.5, 0.25, 0.125, 0.375, 0.0625, 2 ** -10, 25, 35, 1250, 9.5, 99.5, 2 ** 52 - 0.5];
  const nearTies = [0.15, 1.005, 2.675, 8.345, 0.95, 9.995, 0.0000995, 0.5e-6, 99999999.5, 999999999999999.9];
  const extremes = [1e-323, 2.225073858507201e-308, 2.2250738585072014e-308, 2 ** 53, 2 ** 64, 1e22, 1e23];
  const tens = [-300, -7, -6, -5, -4, -1, 0, 1, 5, 6, 8, 9, 15, 16, 100].map((power) => +`1e${power}`);
  const word = randomWords(7);
  const readings = Array.from(
    { length: 150 },
    () => ((word() % 2e6) - 1e6) / [16, 100, 1000, 1e5][word() % 4],
  );
  const edges = [...ties, ...nearTies, ...extremes, ...tens].flatMap((value) => [
    value,
    ...neighbours(value),
  ]);
  return [...edges, Number.MAX_VALUE, -Number.MIN_VALUE, ...readings, ...randomDoubles(60, 1)].map(double);
}

/** The cases by group, so that a sample can draw on each. */
export function allCases() {
  const flags = [
    ["", "<", ">", "^", "*<", "é^", "0>"],
    ["", "+", "-", " "],
    ["", "#"],
    ["", "0"],
    ["", "1", "12"],
  ];
  const braces = (...rest) => product(["{:"], ...flags, ...rest, ["}"]);
  const percent = (...rest) =>
    product(["%"], ["", "-"], ["", "+"], ["", " "], ["", "#"], ["", "0"], ["", "1", "12"], ...rest);
  const precisions = ["", ".0", ".1", ".3"];
  const digits = [0, 1, 2, 3, 5, 6, 7, 9, 10, 15, 16, 17, 20, 40].map((count) => "." + count);
  const sizes = [0, 3, 9];
  const nested = (front, format, value, firsts, seconds) =>
    firsts.flatMap((first) => seconds.map((second) => [front, format, value, first, second]));
  const syntax = product(
    ["{", "{0", "a{{", "}}{", "{:"],
    ...Array(3).fill(["", "{", "}", ":", "0", "<", ".", "d"]),
  );
  return {
    integers: pairs("format", braces(["", "L"], ["", ..."bBdoxX"]), [...ints, ...longs]),
    floats: pairs("format", braces(precisions, [..."eEfFgG"]), floats),
    untyped: [
      ...pairs("format", braces(), shortFloats),
      ...pairs("format", braces(precisions.slice(1)), floats),
    ],
    booleans: pairs("format", braces(["", ".1"], ["", ..."scbdoxXf"]), ["b0", "b1"]),
    strings: pairs("format", braces(precisions, ["", "s", "d", "f"]), ["s", "sabc", "sné€e", "s{}"]),
    characters: pairs("format", braces(["", ".1"], ["c"]), ["i65", "i126"]),
    misfits: [
      ...pairs("format", braces(["", ".1"], [..."scdx"]), [double(1.5)]),
      ...pairs("format", ["{:s}", "{:.1d}"], ints),
    ],
    digits: pairs("format", product(["{:"], ["", "#"], digits, [..."efg"], ["}"]), hardFloats()),
    long: pairs(
      "format",
      ["{:.330f}", "{:.999f}", "{:.770e}", "{:.255g}", "{:999f}"],
      [5e-324, Number.MAX_VALUE, 0.1].map(double),
    ),
    nested: [
      ...nested("format", "{:*^{}.{}f}", double(2.675), [...sizes, -1], sizes),
      ...nested("format", "{0:{2}.{1}} {0}", "sabcdef", sizes, [...sizes, -1]),
    ],
    // A format with no field, or with two automatic ones, depends on how many arguments there are.
    syntax: pairs(
      "format",
      [...new Set(syntax)].filter((text) => text.replaceAll("{{", "").split("{").length === 2),
      ["sabc"],
    ),
    printfIntegers: [
      ...pairs("printf", percent(precisions, ["", "h", "hh"], [..."diuoxX"]), ints),
      ...pairs("printf", percent(["", ".20"], ["l", "ll", "z"], [..."duox"]), ["l0", "l-1", ...longs]),
    ],
    printfFloats: pairs("printf", percent([...precisions, "."], ["", "l"], [..."eEfFgG"]), floats),
    printfDigits: pairs("printf", product(["%"], ["", "#"], digits, [..."efg"]), hardFloats()),
    printfText: [
      ...pairs("printf", product(["%%[%"], ["", "-"], ["", "1", "7"], precisions, ["s]"]), [
        "s",
        "sabcde",
        "s%d",
      ]),
      ...pairs("printf", product(["%"], ["", "-"], ["", "4"], ["c"]), ["i65"]),
      ...pairs("printf", product(["%"], ["", "-"], ["", "18"], ["p"]), ["l0", "l255", "l4294967301"]),
    ],
    printfNested: [
      ...nested("printf", "%*.*f", double(2.675), [...sizes, -9], [...sizes, -1]),
      ...nested("printf", "%0*.*d", "i-42", [...sizes, -9], [...sizes, -1]),
    ],
  };
}
