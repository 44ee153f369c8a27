import { Context, endl, Opt, sprintf, StringStream, TextStream } from "downbeat";
import { equal, run, test, throws } from "../harness.js";

class Limited extends TextStream {
  text = "";
  refusals = 0;
  constructor(room) {
    super();
    this.room = room;
  }
  put(char) {
    if (this.room-- > 0) this.text += char;
    else return !++this.refusals;
  }
}

const point = {
  acceptsLetter: (letter) => letter === "v" || letter === "x",
  writeTo(stream, context, letter) {
    stream.format(context, "%c(", "P");
    stream.formatValue(context, 10, letter === "x" ? "x" : "");
    stream.formatV(context, "%s", [")"]);
  },
};

function printed(...values) {
  const target = new StringStream();
  new TextStream(target).print(...values);
  return target.text;
}

test("conversions and length letters", () => {
  equal(
    sprintf("%d %i %u %o %x %X %c %s %p %z %%", -1, 2, -1, 8, 255, 255, 65, "s", 4096, -7),
    "-1 2 4294967295 10 ff FF A s 0x1000 -7 %",
  );
  equal(
    sprintf("%ld %lld %hd %Hd %zu %Lf %lx", 1, 2, 3, 4, 5, 0.5, -1),
    "1 2 3 4 5 0.500000 ffffffffffffffff",
  );
  equal(sprintf("%*.*f|%-4s|%.1s|%s %d", 6, 1, 2.25, "é", "😀a", true, true), "   2.2|é   |😀|true 1");
  equal(sprintf("%s %p", "%d", null, "surplus"), "%d (nil)");
});

test("errors give the position", () => {
  throws(() => sprintf("ab %d"), "format", "position 3", "too few");
  throws(() => sprintf("é%d", 1.5), "format", "position 1", "an integer");
  throws(() => sprintf("50%"), "format", "position 2", '"%%"');
  throws(() => sprintf("%n", 1), "format", "%n is not a conversion");
  throws(() => sprintf("%1000d", 1), "format", "at most 999");
  throws(() => sprintf("%*d", -1000, 1), "format", "999");
});

test("format counts the characters", () => {
  const stream = new Limited(99);
  equal([stream.format("é%3d", 1), stream.formatV("%s", ["😀"]), stream.format("%v", point)], [4, 1, 5]);
  equal(stream.text, "é  1😀P(10)");
});

test("the end of the stream stops the output", () => {
  const stream = new Limited(4);
  equal(stream.format("ab%v%d!", point, 5), 4);
  equal([stream.text, stream.refusals], ["abP(", 1]);
  const context = new Context();
  equal([new Limited(1).format(context, "ab"), context.count, context.ok], [false, 1, false]);
  equal(new Limited(1).print("ab", 1, endl).refusals, 1);
});

test("options stick, but a width holds for one value", () => {
  const stream = new Limited(99);
  stream.print(new Opt("radix", 16), new Opt("sharp", true), new Opt("width", 6), 255, " ", -255);
  stream.print(" ", 17).format(" %d ", 17);
  stream.clearOptions();
  equal(stream.print(17).text, "  0xff -0xff 0x11 17 17");
});

test("each option", () => {
  equal(
    printed(new Opt("radix", 36), 1295, new Opt("radix", 2), 5, new Opt("radix", undefined), 5),
    "zz1015",
  );
  equal(printed(true, new Opt("numericBool", true), true, false), "true10");
  equal(printed(new Opt("space", true), 1, 0.5, new Opt("sign", true), 2, -3), " 1 0.5+2-3");
  equal(printed(new Opt("zero", true), new Opt("width", 5), -42, new Opt("width", 5), -0.5), "-0042-00.5");
  equal(printed(new Opt("left", true), new Opt("padChar", "·"), new Opt("width", 3), "a", "b"), "a··b");
  equal(
    printed(new Opt("precision", 2), 3, " and ", 0.125, new Opt("radix", 16), " ", 10),
    "3.00 and 0.12 0a",
  );
});

test("a bad option is refused", () => {
  for (const radix of [1, 37, 2.5]) throws(() => new Opt("radix", radix), "bad-argument", "2 to 36");
  throws(() => new Opt("padChar", "ab"), "bad-argument", "one character");
  throws(() => new Opt("wide", 1), "bad-argument", '"wide"');
  throws(() => new Limited(9).formatValue(new Context({ width: 1e6 }), 1), "bad-argument", "width");
  throws(() => new TextStream().write("a"), "misuse");
});

test("a user type sees its letter and the options in force", () => {
  equal(sprintf("%v %#5x", point, point), "P(10) P(  0xa)");
  equal(printed(new Opt("radix", 2), point), "P(1010)");
  throws(() => sprintf("%d", point), "format", "refuses %d");
});

run();
