// Takes C++ type names and signatures apart at compile time.

type Space = ' ' | '\t' | '\r' | '\n';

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
  : Text extends `${string}(${infer Inner}`
    ? Inner extends `${infer Left})${infer Right}`
      ? IsBalanced<`${Left}${Right}`>
      : false
    : true;

/** Splits at the commas that are outside angle brackets and parentheses. */
export type SplitTypes<
  Text extends string,
  Open extends string = '',
  Done extends string[] = [],
> = Text extends `${infer Head},${infer Rest}`
  ? IsBalanced<`${Open}${Head}`> extends true
    ? SplitTypes<Rest, '', [...Done, `${Open}${Head}`]>
    : SplitTypes<Rest, `${Open}${Head},`, Done>
  : [...Done, `${Open}${Text}`];

type TypeWord = 'char' | 'short' | 'int' | 'long' | 'double' | 'signed' | 'unsigned' | 'const' | 'volatile';
type Qualifier = 'const' | 'volatile' | 'struct' | 'class' | 'enum' | 'typename';

/** The words of a type, without a last one that names a parameter. `HasType` tells that some were no qualifiers. */
type TypeWords<Text extends string, HasType = false> = Text extends `${infer Word} ${infer Rest}`
  ? `${Word} ${TypeWords<Trim<Rest>, Word extends Qualifier ? HasType : true>}`
  : Text extends TypeWord
    ? Text
    : HasType extends true
      ? ''
      : Text;

/** A parameter without its name and its default value. */
type TypeOfParameter<Text extends string, HasType = false> = Text extends `${infer Declaration}=${string}`
  ? TypeOfParameter<Declaration>
  : Text extends `${infer Start}>${infer Rest}`
    ? `${Start}>${TypeOfParameter<Rest, true>}`
    : Text extends `${infer Start}*${infer Rest}`
      ? `${Start}*${TypeOfParameter<Rest, true>}`
      : Text extends `${infer Start}&${string}`
        ? `${Start}&`
        : Trim<TypeWords<Trim<Text>, HasType>>;

type TypesOfParameters<Parameters extends string[]> = {
  [Index in keyof Parameters]: TypeOfParameter<Parameters[Index]>;
};

/** `Text` without what stands from each `Open` to the next `Close`. */
type Without<
  Text extends string,
  Open extends string,
  Close extends string,
> = Text extends `${infer Start}${Open}${string}${Close}${infer Rest}` ? `${Start}${Without<Rest, Open, Close>}` : Text;

/** A declaration without the comments and the values whose commas and brackets would mislead. */
type Plain<Text extends string> = WithoutShifts<
  Without<Without<Without<Without<`${Text}\n`, '"', '"'>, '/*', '*/'>, '//', '\n'>, '{', '}'>
>;

type WithoutShifts<Text extends string> = Text extends `${infer Start}<<${infer Rest}`
  ? WithoutShifts<`${Start}${Rest}`>
  : Text;

/** A signature without `SIGNAL(…)` around it, and without what follows it in a header. */
type Unwrap<Text extends string> =
  Text extends `${infer Rest}${';' | ' const' | ' noexcept' | ' override' | ' final' | '= 0'}`
    ? Unwrap<Trim<Rest>>
    : Text extends `${'SIGNAL' | 'SLOT'}(${infer Name}(${infer Rest})`
      ? Trim<`${Name}(${Rest}`>
      : Text;

/** The parameter types of `name(type,type)` as a tuple of texts; `string[]` for any other or unknown text. */
export type ParameterTypes<Text extends string> =
  Unwrap<Trim<Plain<Text>>> extends `${string}(${infer List})`
    ? string extends List
      ? string[]
      : Trim<List> extends '' | 'void'
        ? []
        : TypesOfParameters<SplitTypes<Trim<List> extends `${infer Start},${'' | ' '}QPrivateSignal` ? Start : List>>
    : string[];
