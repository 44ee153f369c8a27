import fc from "fast-check";

const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const oneOf = (...choices) => fc.constantFrom(...choices);
const soup = (pieces) => fc.array(oneOf(...pieces), { maxLength: 8 }).map((texts) => texts.join(""));
const several = (part) => fc.array(part, { minLength: 1, maxLength: 2 }).map((texts) => texts.join(" "));

const field = joined(
  oneOf("{:", "{:", "{:", "{0:", "{1:"),
  oneOf("", "", "<", "*>", "😀^", "<<"),
  oneOf("", "", "", "+", "-", " ", "#", "0"),
  oneOf("", "", "7", "{}", "{1}", "1000"),
  oneOf("", "", "", ".2", ".{}", ".0999"),
  oneOf("", "", "L", ..."scbdxXefg"),
  fc.constant("}"),
);

/** Brace formats: sound ones, nearly sound ones and noise. */
export const braceFormats = fc.oneof(
  several(field),
  soup([..."{{{}}}::01.<+#Ldsé", "{}", "{{", "}}", "9999"]),
);

const conversion = joined(
  oneOf("%", "%", "%-", "%+0", "%#", "% "),
  oneOf("", "", "7", "*", "1000"),
  oneOf("", "", ".", ".2", ".*"),
  oneOf("", "", "l", "hh", "z"),
  oneOf(..."diuxXcspzefg%v"),
);

/** The same for printf. */
export const printfFormats = fc.oneof(several(conversion), soup([..."%%%%-0*.19lzdsfé ", "%%"]));
