// What the two type-level parsers share. Each turns a literal format into a FormatError or a Plan.
import type { Printable } from "../ostream.js";

declare const sentence: unique symbol;

/** Nothing has this type. It appears in a compile error, to say what is wrong with a format. */
export interface FormatError<Sentence extends string> {
  readonly [sentence]: Sentence;
}

/** Maps the index of each argument that a format uses to the types that it may have. */
export interface Plan<Needs> {
  needs: Needs;
}

export type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";

/** Whatever is shown as text and not as a number. */
export type Textual = Exclude<Printable, number | bigint>;

/** `[taken, rest]`: the first character of `S` if it is one of `Choices`. */
export type Take<
  S extends string,
  Choices extends string,
> = S extends `${infer Char extends Choices}${infer Rest}` ? [Char, Rest] : ["", S];

/** `[taken, rest]`: as many of `Choices` as `S` starts with. */
export type TakeAll<
  S extends string,
  Choices extends string,
  Taken extends string = "",
> = S extends `${infer Char extends Choices}${infer Rest}`
  ? TakeAll<Rest, Choices, `${Taken}${Char}`>
  : [Taken, S];

/** Whether digits exceed `sizeLimit`. */
export type TooLarge<Digits extends string> = Digits extends `0${infer Rest}`
  ? TooLarge<Rest>
  : Digits extends `${Digit}${infer Tail}`
    ? Tail extends `${Digit}${Digit}${Digit}${string}`
      ? true
      : false
    : false;

/** False for `string` and for patterns such as `a${string}`, which can be checked only at run time. */
export type IsLiteral<F extends string> = Record<never, never> extends Record<F, 0> ? false : true;

/** What the format's own parameter must be: `F`, unless it is malformed or lacks arguments. */
export type Verdict<F extends string, Parsed, A extends unknown[]> =
  Parsed extends Plan<infer Needs>
    ? number extends A["length"]
      ? F
      : keyof Needs extends keyof A
        ? F
        : FormatError<`the format needs more arguments than the ${A["length"]} given`>
    : Parsed;

/** What the argument at `Index` must be. */
export type Need<Parsed, Index, Given, Otherwise> =
  Parsed extends Plan<infer Needs>
    ? Index extends keyof Needs
      ? Needs[Index] | (Textual extends Needs[Index] ? Caught<Given> : never)
      : Otherwise | Caught<Given>
    : Otherwise | Caught<Given>;

/** Lets `unknown` pass as text, since that is the type of a caught error. */
type Caught<Given> = unknown extends Given ? Given : never;
