import { format, formatTo, StringStream } from "downbeat";
import { equal, run, test, throws } from "../harness.js";

// A build compiles a call with a literal format. One through this variable is parsed when it runs.
const formats = [format];
const parsed = formats[0];
const point = { printTo: (stream) => stream.print("(", 1, ", ", 2.5, ")") };

test("floats are exact", () => {
  equal(format("{:.0f} {:.2f} {:.1f} {:#.0e}", 2.5, 0.125, -0.04, 1000), "2 0.12 -0.0 1.e+03");
  equal(format("{:.2f}", 1e21), "1000000000000000000000.00");
  equal(format("{:.2f} {:.2f} {:.3f} {:.2f}", 9.999, 0, 1e-9, 1.005), "10.00 0.00 0.000 1.00");
});

test("zeros follow the sign, and never fill nan", () => {
  equal(format("{:08d} {:#06x} {:06f} {:+06}", -42, 255, NaN, Infinity), "-0000042 0x00ff    nan   +inf");
});

test("a number with no spec has ECMAScript's digits", () => {
  equal(
    format("{} {} {} {} {}", 1 / 3, 0.1 + 0.2, 1e21, 1e-7, 123456789012345680000),
    "0.3333333333333333 0.30000000000000004 1e+21 1e-7 123456789012345680000",
  );
  equal(format("{} {} {} {}", NaN, Infinity, -Infinity, -0), "nan inf -inf 0");
});

test("escapes, positions and nested sizes", () => {
  equal(format("{{{1}}} {0} {1}", "a", "b"), "{b} a b");
  equal(format("{:*^{}.{}f}", 2.5, 8, 2), "**2.50**");
  equal(format("{:L} {:Ls}", 1234567, "a"), "1234567 a");
});

test("surplus arguments are appended", () => {
  for (const text of [format("a {}", 1, 2, "b"), parsed("a {}", 1, 2, "b")]) equal(text, "a 1 : 2, b");
  equal(parsed("a", undefined), "a : undefined");
});

test("argument text is never read as a format", () => {
  equal(parsed("{} {}", "{}", "{:d}%s"), "{} {:d}%s");
});

test("bytes, errors, null, undefined and printTo", () => {
  const bytes = new Uint8Array([0xc3, 0xa9, 0x21]);
  const expected = "c3 a9 21|C3A921|é!|Error: bad|null|undefined|  (1, 2.5)";
  const error = new Error("bad");
  equal(format("{0}|{0:X}|{0:s}|{1}|{2}|{3}|{4:>10}", bytes, error, null, undefined, point), expected);
  equal(parsed("{0}|{0:X}|{0:s}|{1}|{2}|{3}|{4:>10}", bytes, error, null, undefined, point), expected);
});

test("width and precision count code points", () => {
  const expected = "é😀  |  é😀|é😀 |é😀|😀a😀😀|😀";
  equal(format("{0:<4}|{0:>4}|{0:3}|{1:.2}|{2:😀^4}|{3:c}", "é😀", "é😀€", "a", 0x1f600), expected);
  equal(parsed("{0:<4}|{0:>4}|{0:3}|{1:.2}|{2:😀^4}|{3:c}", "é😀", "é😀€", "a", 0x1f600), expected);
  equal(format("{:<4}|{:>4}", 'a"', "\\"), 'a"  |   \\');
});

test("an error gives the position", () => {
  throws(() => parsed("é😀 {:q}", 1), "format", "position 5", 'unexpected "q"');
  throws(() => parsed("a }"), "format", "position 2", '"}}"');
  throws(() => parsed("a {"), "format", "position 3", 'missing "}"');
  throws(() => parsed("{} {}", 1), "format", "position 3", "too few arguments");
  throws(() => parsed("{} {0}", 1), "format", "position 4", "all the arguments or none");
  throws(() => parsed("ab {:d}", 1.5), "format", "position 3", "an integer", "1.5");
  throws(() => parsed(7), "format", "must be a string");
});

test("a value that does not fit its spec is refused", () => {
  throws(() => format("{:d}", 2 ** 53), "format", "an integer");
  throws(() => format("{:.1f}", "1"), "format", "a number");
  throws(() => format("{:.1f}", null), "format", "a number");
  throws(() => format("{:s}", 1), "format", "text");
  throws(() => format("{:c}", 0xd800), "format", "code point");
  throws(() => format("{:c}", "ab"), "format", "one character");
});

test("a size is at most 999", () => {
  equal(parsed("{:999}", 1).length, 999);
  throws(() => parsed("{:1000}", 1), "format", "at most 999");
  throws(() => parsed("{:.99999999999f}", 1), "format", "at most 999");
  throws(() => parsed("{:{}}", 1, 1e9), "format", "0 to 999");
});

test("more formats than the cache holds, one inside another", () => {
  const nested = {
    printTo: (stream) => [1, 2, 3, 4, 5, 6].forEach((width) => stream.write(parsed("{:" + width + "}", 1))),
  };
  for (let round = 0; round < 2; round++) equal(parsed("<{}|{}>", nested, 2), "<1 1  1   1    1     1|2>");
});

test("formatTo writes all or nothing", () => {
  const stream = new StringStream();
  formatTo(stream, "{:>3}", 1);
  throws(() => formatTo(stream, "a {:d}", 0.5), "format");
  equal(stream.text, "  1");
});

run();
