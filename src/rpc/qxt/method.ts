// The names of calls, and the types that they fix.
import { checkString } from '../../core/checks.js';
import { isMacroName, normalizeSignature, parseSignature } from '../../core/signature.js';
import { isInt32, kType, metaType, QVariant, refusedAt, USER_ID, variantCodec } from '../../datastream/wire.js';
import { writeVariant, writeVariantAs, type MetaType, type Writer } from '../../datastream/wire.js';
import { quoted } from '../errors.js';
import { encodeName, Spelling } from './spelling.js';

/** A longer name is taken as it is, so that a peer cannot make us work on it. */
const LONGEST_NORMALIZED = 4096;
const MAX_CACHED_METHODS = 1024;
const NULLABLE_MARK = /([(<,](?:QString|QByteArray))\?/g;
const INT = metaType('int');
const STRING = metaType('QString');

/** The form in which names are compared: normalised, and without the digit of `SIGNAL()` or `SLOT()`. */
export function canonicalName(name: string): string {
  if (name.length > LONGEST_NORMALIZED) return name;
  // The `?` of `QString?` is ours, and no part of the name.
  return normalizeSignature(isMacroName(name) ? name.slice(1) : name).replace(NULLABLE_MARK, '$1');
}

/** One parameter of a signature. */
export class Parameter {
  readonly #text: string;
  /** Null for a user type, which may be registered anew and so is looked up each time. */
  readonly #builtIn: MetaType | null;

  /** Throws TypeError for an unknown type. */
  constructor(text: string) {
    const type = metaType(text);
    this.#text = text;
    this.#builtIn = type.id === USER_ID ? null : type;
  }

  /** Whether a value of that type fits. Typedefs do, and anything fits a QVariant. */
  accepts(type: MetaType | null | undefined): boolean {
    const own = this.#type();
    return type === own || own.codec === variantCodec || type?.codec.name === own.codec.name;
  }

  write(writer: Writer, value: unknown): void {
    if (this.#isInferredFrom(value) || this.#passesAsItIs(value)) writeVariant(writer, value);
    else writeVariantAs(writer, this.#type(), value);
  }

  /** A QVariant, or the value itself if that gets this type anyway. */
  toItem(value: unknown): unknown {
    return this.#isInferredFrom(value) || this.#passesAsItIs(value) ? value : new QVariant(value, this.#text);
  }

  toString(): string {
    return this.#text;
  }

  #type(): MetaType {
    return this.#builtIn ?? metaType(this.#text);
  }

  /** Whether the value has this type anyway. Only the commonest two are looked for. */
  #isInferredFrom(value: unknown): boolean {
    if (typeof value === 'string') return this.#builtIn === STRING;
    return typeof value === 'number' && this.#builtIn === INT && isInt32(value);
  }

  /** Also refuses a variant of another type, and a null that would turn into a zero. */
  #passesAsItIs(value: unknown): value is QVariant {
    const { codec } = this.#type();
    if (value === null || value === undefined) codec.normalize(value, 0);
    if (!(value instanceof QVariant)) return false;
    if (value[kType]?.codec.name === codec.name) return true;
    if (codec === variantCodec) return false;
    throw new TypeError(`Expected ${this.#text}, not a QVariant of ${value.typeName() ?? 'no type'}`);
  }
}

/** Null for a name that is no signature. */
export function parameterTexts(name: string): readonly string[] | null {
  return name.length > LONGEST_NORMALIZED ? null : (parseSignature(name)?.parameters ?? null);
}

export function parametersOf(name: string): Parameter[] | null {
  return parameterTexts(name)?.map((text) => new Parameter(text)) ?? null;
}

/** Whether the first `count` of `types` fit. As in libqxt, a client drops extra arguments and a server refuses them. */
export function fits(
  parameters: readonly Parameter[],
  types: readonly (MetaType | null)[],
  count: number,
  isServer: boolean,
): boolean {
  if (count < parameters.length || (isServer && count > parameters.length)) return false;
  for (let i = 0; i < parameters.length; i++) if (!parameters[i]?.accepts(types[i])) return false;
  return true;
}

export function typesOf(variants: readonly QVariant[]): (MetaType | null)[] {
  return variants.map((variant) => variant[kType]);
}

export function asVariant(value: unknown): QVariant {
  return value instanceof QVariant ? (value as QVariant) : new QVariant(value);
}

/** All that is needed to send and recognise calls under one name. Peers share it, so that many of them take little memory. */
export class Method {
  readonly name: string;
  /** Null if the types are inferred. */
  readonly parameters: readonly Parameter[] | null;
  readonly #takesDigit: boolean;
  #encoded: Buffer | undefined;
  #encodedWithDigit: Buffer | undefined;
  #spellings: Spelling[] | undefined;

  constructor(name: string, parameters: readonly Parameter[] | null = null, takesDigit = false) {
    this.name = name;
    this.parameters = parameters;
    this.#takesDigit = takesDigit;
  }

  wireName(usesDigit: boolean): string {
    return usesDigit && this.#takesDigit ? `2${this.name}` : this.name;
  }

  encodedName(usesDigit: boolean): Buffer {
    if (usesDigit) return (this.#encodedWithDigit ??= encodeName(this.wireName(true)));
    return (this.#encoded ??= encodeName(this.name));
  }

  /** The ways in which the name usually arrives. */
  spellings(): readonly Spelling[] {
    this.#spellings ??= [...new Set([this.name, this.wireName(true)])].map((text) => new Spelling(text));
    return this.#spellings;
  }

  writeArguments(writer: Writer, args: readonly unknown[]): void {
    const { parameters } = this;
    this.#checkCount(args);
    let i = 0;
    try {
      for (; i < args.length; i++) {
        const parameter = parameters?.[i];
        if (parameter) parameter.write(writer, args[i]);
        else writeVariant(writer, args[i]);
      }
    } catch (error) {
      throw this.#blame(i, error);
    }
  }

  /** The arguments as the items of a QVariantList: checked, and wrapped where they need it to keep their types. */
  toItems(args: readonly unknown[]): unknown[] {
    this.#checkCount(args);
    const items = args.slice();
    let i = 0;
    try {
      for (; i < args.length; i++) items[i] = this.parameters?.[i]?.toItem(args[i]) ?? asVariant(args[i]);
    } catch (error) {
      throw this.#blame(i, error);
    }
    return items;
  }

  toVariants(args: readonly unknown[]): QVariant[] {
    return this.toItems(args).map(asVariant);
  }

  #checkCount({ length }: readonly unknown[]): void {
    const expected = this.parameters?.length ?? length;
    if (length !== expected) throw new TypeError(`${quoted(this.name)} takes ${expected} arguments, not ${length}`);
  }

  #blame(index: number, error: unknown): unknown {
    return refusedAt(`argument ${index + 1} of ${quoted(this.name)}`, error);
  }
}

const methods = new Map<string, Method>();
/** Calls come in runs. */
let latest: Method | undefined;
let latestName = '';

export function checkName(name: string): void {
  checkString('name', name);
  if (name.trim() === '') throw new RangeError('A call needs a name');
}

/** A signature goes out normalised, any other name as it is. */
export function methodNamed(name: string): Method {
  if (latest && name === latestName) return latest;
  latest = methods.get(name) ?? makeMethod(name);
  latestName = name;
  return latest;
}

function makeMethod(name: string): Method {
  checkName(name);
  const parameters = parametersOf(name);
  const isSignature = parameters !== null || isMacroName(name);
  const method = new Method(isSignature ? canonicalName(name) : name, parameters, isSignature);
  // A program may pass on the names that its peers send.
  if (methods.size >= MAX_CACHED_METHODS) methods.clear();
  if (name.length <= LONGEST_NORMALIZED) methods.set(name, method);
  return method;
}
