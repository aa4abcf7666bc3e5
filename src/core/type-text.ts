// Takes C++ type names and signatures apart at compile time.

type Space = ' ' | '\t' | '\n';

/** `Text` without spaces at its ends. */
export type Trim<Text extends string> = Text extends `${Space}${infer Rest}`
  ? Trim<Rest>
  : Text extends `${infer Rest}${Space}`
    ? Trim<Rest>
    : Text;

type Squeeze<Text extends string> = Text extends `${infer Left}  ${infer Right}`
  ? Squeeze<`${Left} ${Right}`>
  : Text extends `${infer Left} *${infer Right}`
    ? Squeeze<`${Left}*${Right}`>
    : Text;

/** A type name without `const`, `&` and spare spaces around it. */
export type BareType<Text extends string> =
  Trim<Text> extends `const ${infer Rest}`
    ? BareType<Rest>
    : Trim<Text> extends `${infer Rest}&`
      ? BareType<Rest>
      : Trim<Text> extends `${infer Rest} const`
        ? BareType<Rest>
        : Trim<Text> extends `${infer Rest}>const`
          ? `${Rest}>`
          : Squeeze<Trim<Text>>;

type IsBalanced<Text extends string> = Text extends `${string}<${infer Inner}`
  ? Inner extends `${infer Left}>${infer Right}`
    ? IsBalanced<`${Left}${Right}`>
    : false
  : true;

/** Splits at the commas that are outside angle brackets. */
export type SplitTypes<
  Text extends string,
  Open extends string = '',
  Done extends string[] = [],
> = Text extends `${infer Head},${infer Rest}`
  ? IsBalanced<`${Open}${Head}`> extends true
    ? SplitTypes<Rest, '', [...Done, `${Open}${Head}`]>
    : SplitTypes<Rest, `${Open}${Head},`, Done>
  : [...Done, `${Open}${Text}`];

/** The parameter types of `name(type,type)` as a tuple of texts; `string[]` for any other or unknown text. */
export type ParameterTypes<Text extends string> =
  Trim<Text> extends `${string}(${infer List})`
    ? string extends List
      ? string[]
      : Trim<List> extends '' | 'void'
        ? []
        : SplitTypes<List>
    : string[];
