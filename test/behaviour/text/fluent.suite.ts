import {
  format,
  formatBool,
  formatDuration,
  formatFloat,
  formatHex,
  formatInt,
  formatIntSuffix,
  formatStr,
  ms,
  seconds,
  StringStream,
  us,
} from "downbeat";
import { equal, run, test, throws } from "../harness.js";

function shows(...pairs) {
  for (let at = 0; at < pairs.length; at += 2) equal(new StringStream().print(pairs[at]).text, pairs[at + 1]);
}

test("width, fill and alignment", () => {
  const ok = formatStr("OK").mwidth(5);
  shows(ok, "   OK", ok.left(), "OK   ", ok.center().fill("·"), "·OK··", ok.left().right(), "   OK");
  shows(ok.of("too long"), "too long", ok.of("é😀"), "   é😀");
});

test("booleans", () => {
  shows(
    formatBool(true),
    "true",
    formatBool(false).num().mwidth(2),
    " 0",
    formatBool(true).num().text(),
    "true",
  );
});

test("integers", () => {
  shows(
    formatInt(123456).useThousands().thousands("."),
    "123.456",
    formatInt(-1234567).useThousands(),
    "-1,234,567",
  );
  shows(formatInt(123).useThousands(), "123", formatInt(42).fsign().mwidth(6), "   +42");
  shows(
    formatInt(-42).padSign().mwidth(6),
    "-   42",
    formatInt(42).fsign().padSign().fill("0").mwidth(6),
    "+00042",
  );
  shows(formatIntSuffix(64, "kB").left().mwidth(6), "64kB  ");
});

test("floats in full", () => {
  shows(formatFloat(3.14159).decimals(2).full(), "3.14", formatFloat(0.125).decimals(2), "0.12");
  shows(formatFloat(1e21), "1000000000000000000000", formatFloat(1.5e-7), "0.00000015", formatFloat(0), "0");
  shows(
    formatFloat(2.5).decimals(3),
    "2.5",
    formatFloat(2.5).decimals(3).fdeci(),
    "2.500",
    formatFloat(200).decimals(1),
    "200",
  );
  shows(formatFloat(-1234.5).comma().useThousands(), "-1.234,5", formatFloat(2).fcomma(), "2.");
  shows(formatFloat(NaN).mwidth(4), " nan", formatFloat(-Infinity).useThousands().sci(), "-inf");
});

test("floats with an exponent", () => {
  const value = formatFloat(12345.6);
  shows(
    value.sci(),
    "1.23456e4",
    value.eng(),
    "12.3456e3",
    value.sci().decimals(4),
    "1.2346e4",
    value.eng().decimals(3),
    "12.346e3",
  );
  shows(
    value.eng().of(0.00047),
    "470e-6",
    value.eng().of(999.96).decimals(1),
    "1e3",
    value.eng().of(0.1).decimals(1),
    "100e-3",
  );
  shows(
    value.sci().of(1.5),
    "1.5",
    value.sci().of(1.5).fexp(),
    "1.5e0",
    value.sci().fexpSign(),
    "1.23456e+4",
  );
  shows(
    value.eng().of(0),
    "0",
    value.sci().of(0).decimals(2).fdeci().fexp(),
    "0.00e0",
    value.sci().of(1000),
    "1e3",
  );
});

test("hex", () => {
  const value = formatHex(0x21f56d);
  shows(value, "0x21f56d", value.upper(), "0x21F56D", value.upper().lower().head(false), "21f56d");
  shows(
    value.leadingZeros(),
    "0x0021f56d",
    value.of(10).leadingZeros(8).mwidth(5),
    " 0x0a",
    value.leadingZeros(8),
    "0x21f56d",
  );
  shows(
    value.of(-1),
    "0xffffffff",
    value.of(-2).leadingZeros(8),
    "0xfe",
    value.of(-129).leadingZeros(8),
    "0xf7f",
  );
});

test("durations", () => {
  shows(formatDuration(us(0)), "0us", formatDuration(us(999)), "999us", formatDuration(us(-1500)), "-1.5ms");
  shows(
    formatDuration(ms(20)),
    "20ms",
    formatDuration(us(1234567)),
    "1.234567s",
    formatDuration(seconds(90)),
    "90s",
  );
  shows(
    formatDuration(seconds(120)),
    "2min",
    formatDuration(seconds(7200)),
    "2h",
    formatDuration(Infinity),
    "inf",
  );
  shows(formatDuration(us(1234567)).decimals(1).mwidth(6), "  1.2s", formatDuration(0).of(ms(5)), "5ms");
});

test("a formatter can be reused, and is an argument like any other", () => {
  const column = formatInt(0).mwidth(4);
  equal(format("{}|{}|{}", column.of(1), column.left().of(20), column), "   1|20  |   0");
});

test("bad input is refused", () => {
  throws(() => formatStr("a").mwidth(1000), "bad-argument", "mwidth", "0 to 999");
  throws(() => formatStr("a").fill(""), "bad-argument", "one character");
  throws(() => formatFloat(1).decimals(-1), "bad-argument", "decimals");
  throws(() => formatInt(1.5).toString(), "format", "an integer");
  throws(() => formatFloat("1").toString(), "format", "a number");
});

run();
