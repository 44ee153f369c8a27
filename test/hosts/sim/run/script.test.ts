import { expect, test } from "vitest";
import { parseScript } from "../../../../hosts/sim/run/script.js";

const parse = (text) => parseScript(text.split("\n"), "in.txt");

test("reads pins, text, bytes, relative times and comments", () => {
  const script = String.raw`
    # the button
    0 pin 4 HIGH
    1.5 ms	pin LED1 0   # released
    +250us uart 2 "a #\"\x00\\\r\n" ff 0x0D "é"
    +0s pin 4 low`;
  expect(parse(script)).toEqual([
    { time: 0, pin: 4, level: true },
    { time: 1500, pin: "LED1", level: false },
    { time: 1750, port: 2, bytes: [97, 32, 35, 34, 0, 92, 13, 10, 255, 13, 0xc3, 0xa9] },
    { time: 1750, pin: 4, level: false },
  ]);
});

test.each([
  ["10 pin 4 high", '"10" is not a time'],
  ["-1ms pin 4 high", '"-1ms" is not a time'],
  ["pin 4 high", '"pin" is not a time'],
  ["1ms pin 4 high", "1ms is before the 5 ms of the line above"],
  ["9ms", "expected pin or uart"],
  ["9ms spi 1", 'expected pin or uart after the time, not "spi"'],
  ["9ms pin 4", "a pin needs its number and high or low"],
  ["9ms pin 4 high low", "a pin needs its number and high or low"],
  ['9ms uart "hi"', "a uart needs its port"],
  ['9ms uart 1 "caf\ufffd"', "the text is not UTF-8"],
  ["9ms uart 1 hello", "hello is not data"],
  ['9ms uart 1 "hello', "the text has no closing quote"],
  ['9ms uart 1 "\\q"', "\\q is not an escape"],
])("rejects %s", (line, message) => {
  expect(() => parse(`5ms pin 1 low\n${line}`)).toThrow(`in.txt:2: ${message}`);
});
