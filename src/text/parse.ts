import { sizeLimit } from "./pad.js";
import { checkTemplate, formatError, isDigit } from "./syntax.js";
import { charEnd } from "./units.js";

/** A replacement field. A part that is absent is "", false or -1, and a width 0. */
export interface Field {
  /** The text between the previous field and this one. */
  _before: string;
  /** Where its brace is in the format. */
  _at: number;
  _argument: number;
  _fill: string;
  _align: string;
  _sign: string;
  _alternate: boolean;
  _zero: boolean;
  _width: number;
  _precision: number;
  /** The arguments that give the width and the precision. */
  _widthFrom: number;
  _precisionFrom: number;
  _type: string;
}

export interface Parsed {
  _template: string;
  _fields: Field[];
  /** The text after the last field. */
  _after: string;
  /** One more than the highest argument that is used. */
  _needed: number;
}

/** Parses a `std::format` string. */
export function parse(template: string): Parsed {
  checkTemplate(template);
  const fields: Field[] = [];
  let text = "";
  let at = 0;
  let needed = 0;
  let numbered: boolean | undefined;

  const fail = (cause: string): never => {
    throw formatError(template, at, cause);
  };
  /** Takes the next character if it is one of `choices`. */
  const take = (choices: string): string =>
    at < template.length && choices.indexOf(template[at]) >= 0 ? template[at++] : "";
  const number = (): number => {
    let value = 0;
    for (; isDigit(template[at]); at++) {
      value = value * 10 + +template[at];
      if (value > sizeLimit) fail("a width, precision or index is at most " + sizeLimit);
    }
    return value;
  };
  const argument = (): number => {
    const given = isDigit(template[at]);
    if (numbered === !given) fail("number all the arguments or none");
    numbered = given;
    const index = !given ? needed : take("0") ? 0 : number();
    needed = Math.max(needed, index + 1);
    return index;
  };
  const close = (): void => {
    if (take("}")) return;
    fail(
      at < template.length
        ? 'unexpected "' + template.slice(at, charEnd(template, at)) + '"'
        : 'missing "}"; write "{{" for a brace',
    );
  };
  const nested = (): number => {
    if (!take("{")) return -1;
    const index = argument();
    close();
    return index;
  };

  while (at < template.length) {
    const char = template[at];
    if (char === "}" && template[at + 1] !== "}") fail('unmatched "}"; write "}}" for a brace');
    at++;
    if (char !== "{" && char !== "}") text += char;
    else if (take(char)) text += char;
    else {
      const field: Field = {
        _before: text,
        _at: at - 1,
        _argument: argument(),
        _fill: " ",
        _align: "",
        _sign: "",
        _alternate: false,
        _zero: false,
        _width: 0,
        _precision: -1,
        _widthFrom: -1,
        _precisionFrom: -1,
        _type: "",
      };
      if (take(":")) {
        const start = at;
        if (!take("{}")) {
          at = charEnd(template, at);
          field._align = take("<>^");
        }
        if (field._align) field._fill = template.slice(start, at - 1);
        else {
          at = start;
          field._align = take("<>^");
        }
        field._sign = take("+- ");
        field._alternate = !!take("#");
        field._zero = !!take("0");
        field._widthFrom = nested();
        if (field._widthFrom < 0 && template[at] !== "0") field._width = number();
        if (take(".")) {
          if (isDigit(template[at])) field._precision = number();
          else if ((field._precisionFrom = nested()) < 0) fail('a precision must follow "."');
        }
        take("L");
        field._type = take("scbBdoxXeEfFgG");
      }
      close();
      fields.push(field);
      text = "";
    }
  }
  return { _template: template, _fields: fields, _after: text, _needed: needed };
}
