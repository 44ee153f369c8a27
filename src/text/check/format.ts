// The grammar of parse.ts and the rules of field.ts, for the compiler. A test holds the two together.
import type { Printable } from "../ostream.js";
import type {
  Digit,
  FormatError,
  IsLiteral,
  Need,
  Plan,
  Take,
  TakeAll,
  Textual,
  TooLarge,
  Verdict,
} from "./shared.js";

/** The type of a format parameter: `F` if it is sound and `A` has enough arguments, else a `FormatError`. */
export type CheckedFormat<F extends string, A extends unknown[]> = F extends unknown
  ? Verdict<F, Parse<F>, A>
  : F;

/** The types that the fields of `F` accept, one for each argument in `A`. */
export type FormatValues<F extends string, A extends unknown[]> = {
  [Index in keyof A]: Need<Parse<F>, Index, A[Index], Shown>;
};

// Indexing a tuple hides the alias, so that an error shows the sentence and not "Shown".
type Shown = [Printable | FormatError<"this value cannot be shown: give it a printTo method">][0];

type Parse<F extends string> = F extends unknown
  ? IsLiteral<F> extends true
    ? Text<F, [used: [], needs: unknown, mode: ""]>
    : Plan<unknown>
  : never;

/** `used` counts automatic arguments by its length. */
type State = [used: 0[], needs: unknown, mode: "" | "automatic" | "numbered"];

type Text<S extends string, At extends State> = S extends `${infer Before}{${infer Rest}`
  ? HasLoneBrace<Before> extends true
    ? Unmatched
    : Rest extends `{${infer After}`
      ? Text<After, At>
      : Field<Rest, At> extends infer Result
        ? Result extends [infer After extends string, infer Next extends State]
          ? Text<After, Next>
          : Result
        : never
  : HasLoneBrace<S> extends true
    ? Unmatched
    : Plan<At[1]>;

type Unmatched = [FormatError<"unmatched }: write }} for a brace">][0];
type Oversize = [FormatError<"a width, precision or index is at most 999">][0];

type HasLoneBrace<S extends string> = S extends `${string}}${infer Rest}`
  ? Rest extends `}${infer After}`
    ? HasLoneBrace<After>
    : true
  : false;

/** `[index, rest, state]`, or an error. */
type Argument<S extends string, At extends State> = (
  S extends `0${infer Rest}` ? ["0", Rest] : TakeAll<S, Digit>
) extends [infer Index extends string, infer Rest]
  ? At[2] extends (Index extends "" ? "numbered" : "automatic")
    ? FormatError<"number all the arguments or none">
    : Index extends ""
      ? [`${At[0]["length"]}`, Rest, [[...At[0], 0], At[1], "automatic"]]
      : TooLarge<Index> extends true
        ? Oversize
        : [Index, Rest, [At[0], At[1], "numbered"]]
  : never;

/** `[rest, state]` after the closing brace, with `Needed` noted for the argument. */
type Close<S extends string, At extends State, Index extends string, Needed> = S extends `}${infer Rest}`
  ? [Needed] extends [FormatError<string>]
    ? Needed
    : [Rest, [At[0], At[1] & Record<Index, Needed>, At[2]]]
  : S extends `${infer Char}${string}`
    ? FormatError<`unexpected '${Char}' in a field: write {:[[fill]align][sign][#][0][width][.precision][type]}`>
    : FormatError<"missing }: write {{ for a brace">;

type Field<S extends string, At extends State> =
  Argument<S, At> extends [infer Index extends string, infer Rest extends string, infer Next extends State]
    ? Rest extends `:${infer Spec}`
      ? Flags<AfterAlign<Spec>, Next, Index>
      : Close<Rest, Next, Index, Shown>
    : Argument<S, At>;

type Align = "<" | ">" | "^";

// The compiler splits a fill such as an emoji into halves, and has no way to name those.
type AfterAlign<S extends string> = S extends `${"{" | "}"}${string}`
  ? S
  : S extends `${infer First}${infer Second}${infer Rest}`
    ? Second extends Align
      ? Rest
      : Rest extends `${Align}${infer After}`
        ? [IsAscii<First> | IsAscii<Second>] extends [false]
          ? After
          : Take<S, Align>[1]
        : Take<S, Align>[1]
    : Take<S, Align>[1];

type IsAscii<Char extends string> =
  " !\"#$%&'()*+,-./0123456789:;<=>?@[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~" extends `${string}${Lowercase<Char>}${string}`
    ? true
    : false;

type Flags<S extends string, At extends State, Index extends string> = Take<
  Take<Take<S, "+" | "-" | " ">[1], "#">[1],
  "0"
>[1] extends infer Rest extends string
  ? (Rest extends `0${string}` ? [Rest, At] : Size<Rest, At>) extends infer Result
    ? Result extends [infer After extends string, infer Next extends State]
      ? Precision<After, Next, Index, Rest extends S ? false : true>
      : Result
    : never
  : never;

/** `[rest, state]` after a width or a precision, or an error. */
type Size<S extends string, At extends State> = S extends `{${infer Inner}`
  ? Argument<Inner, At> extends [
      infer Index extends string,
      infer Rest extends string,
      infer Next extends State,
    ]
    ? Close<Rest, Next, Index, number | bigint | FormatError<"a nested width or precision needs an integer">>
    : Argument<Inner, At>
  : TooLarge<TakeAll<S, Digit>[0]> extends true
    ? Oversize
    : [TakeAll<S, Digit>[1], At];

type Precision<S extends string, At extends State, Index extends string, Flagged> = S extends `.${infer Rest}`
  ? Rest extends `${Digit | "{"}${string}`
    ? Size<Rest, At> extends [infer After extends string, infer Next extends State]
      ? Type<After, Next, Index, Flagged, true>
      : Size<Rest, At>
    : FormatError<"a precision must follow the point">
  : Type<S, At, Index, Flagged, false>;

type FloatType = "e" | "E" | "f" | "F" | "g" | "G";
type IntegerType = "b" | "B" | "d" | "o" | "x" | "X";

type Type<S extends string, At extends State, Index extends string, Flagged, Precise> =
  Take<Take<S, "L">[1], "s" | "c" | IntegerType | FloatType> extends [
    infer Letter extends string,
    infer Rest extends string,
  ]
    ? Close<Rest, At, Index, Accepted<Letter, Flagged, Precise>>
    : never;

type Accepted<Letter extends string, Flagged, Precise> = Letter extends FloatType
  ? number | FormatError<`the type ${Letter} needs a number`>
  : [Letter, Precise] extends ["c" | IntegerType, true]
    ? FormatError<`the type ${Letter} takes no precision`>
    : Letter extends IntegerType
      ? | number
        | bigint
        | boolean
        | ([Letter, Flagged] extends ["x" | "X", false] ? Uint8Array : never)
        | FormatError<`the type ${Letter} needs an integer`>
      : Letter extends ""
        ? Untyped<Flagged, Precise>
        : Flagged extends true
          ? FormatError<`the type ${Letter} takes no sign, # or 0`>
          : Letter extends "c"
            ? string | number | bigint | FormatError<"the type c needs a code point or one character">
            : Exclude<Textual, Precise extends true ? boolean : never> | FormatError<"the type s needs text">;

type Untyped<Flagged, Precise> = Flagged extends true
  ? number | (Precise extends true ? never : bigint) | FormatError<"a sign, # and 0 need a number">
  : Precise extends true
    ? Exclude<Printable, boolean | bigint> | FormatError<"only text and floats take a precision">
    : Shown;
