import { inspect, type InspectOptions } from 'node:util';
import { kPrintedAs } from '../../core/internal.js';
import type { Source } from '../codecs/source.js';
import { nullPointerCodec } from '../codecs/values.js';
import { inferType } from '../types/inference.js';
import { metaType, type MetaType } from '../types/meta-types.js';
import { TYPE_IDS } from '../types/type-ids.js';
import type { Mapped } from '../types/type-table.js';
import { isSameValue } from './equality.js';

/** The key of a QVariant's MetaType. */
export const kType = Symbol('type');
/** The key of a QVariant's value. */
export const kValue = Symbol('value');
/** @internal */
export const kIsNull = Symbol('isNull');
/** @internal */
export const kSource = Symbol('source');

type Rereader = (variant: QVariant, type: MetaType, isPlain: boolean) => unknown;
let reread: Rereader;

/** Takes the function from the variant's codec, which needs this file. */
export function setRereader(rereader: Rereader): void {
  reread = rereader;
}

/** Whether null, as the value of a variant of this type, stands for the null string or byte array. */
export function hasNullForm(type: MetaType): boolean {
  return type.id === TYPE_IDS.QString || type.id === TYPE_IDS.QByteArray;
}

/** Whether `value` asks for a null variant. Where null is a value of the type, as in JSON, only undefined does. */
export function meansNull(type: MetaType, value: unknown): boolean {
  if (value === null)
    return type.codec === nullPointerCodec || (type.id !== TYPE_IDS.QCborValue && type.codec.empty() !== null);
  return value === undefined;
}

/** What a null variant holds. */
export function nullPayload(type: MetaType): unknown {
  return hasNullForm(type) ? null : type.codec.empty();
}

/**
 * A value together with its Qt type. The type parameter `Name` only lets TypeScript check the constructor's arguments.
 */
export class QVariant<Name extends string = string> {
  /** @internal */
  [kType]: MetaType | null = null;
  /** @internal */
  [kValue]: unknown = null;
  /** @internal */
  [kIsNull] = true;
  /** Only on one that was read, and whose value does not hold all that its bytes did. @internal */
  declare [kSource]?: Source;

  /** A copy of `value`, whose type is inferred. Without a value, or with null, it is the invalid variant. */
  constructor(value?: unknown);
  /** A copy of `value` as the named type. With null or undefined it is a null variant of that type. */
  constructor(value: Mapped<NoInfer<Name>, 'input', unknown> | null | undefined, typeName: Name);
  constructor(value?: unknown, typeName?: string) {
    // Kept this small, so that V8 inlines it for every variant that is read.
    if (value !== undefined || typeName !== undefined) initialize(this, value, typeName);
  }

  /** Qt's name for the type, or a user type's name as it is on the wire; null if invalid. */
  typeName(): string | null {
    return this[kType]?.name ?? null;
  }

  /** The value, as `QDataStream.read` gives it for the type; null if invalid. Variants inside it stay QVariants. */
  value(): unknown;
  /**
   * The value, with the TypeScript type that belongs to the given type name. Throws a TypeError if the variant holds
   * another type: nothing is converted.
   */
  value<Expected extends string>(typeName: Expected): Mapped<Expected, 'value', QVariant>;
  value(typeName?: string): unknown {
    const type = this[kType];
    if (typeName !== undefined && metaType(typeName).codec.name !== type?.codec.name) {
      throw new TypeError(`The variant holds ${type?.name ?? 'nothing'}, not ${typeName}`);
    }
    if (typeName?.includes('?')) return reread(this, metaType(typeName), false);
    if (this[kSource]) this[kSource].isLent = true;
    return this[kValue] === null && type && hasNullForm(type) ? type.codec.empty() : this[kValue];
  }

  /** Whether it has a type. */
  isValid(): boolean {
    return this[kType] !== null;
  }

  /** Qt's null flag: it is invalid, or was made with a type and no value. */
  isNull(): boolean {
    return this[kIsNull];
  }

  /** Whether the other has the same type, in any spelling, and an equal value. Nothing is converted. */
  equals(other: QVariant): boolean {
    if (!(other instanceof QVariant) || this[kType]?.codec.name !== other[kType]?.codec.name) return false;
    return isSameValue(this.value(), other.value());
  }

  /** The value with every variant in it unwrapped, and with plain objects for maps whose keys are strings. */
  toJS(): unknown {
    const type = this[kType];
    return type ? type.codec.toJS(this.value()) : null;
  }

  /** The same as `toJS()`. */
  toJSON(): unknown {
    return this.toJS();
  }

  /** @internal */
  [kPrintedAs](change: (value: unknown) => unknown): unknown {
    return assign(new QVariant(), this[kType], change(this.value()), this[kIsNull]);
  }

  /** @internal */
  [inspect.custom](depth: number, options: InspectOptions): string {
    const name = this.typeName();
    if (name === null) return 'QVariant(invalid)';
    if (this[kIsNull]) return `QVariant(${name}, null)`;
    return `QVariant(${name}, ${inspect(this.value(), { ...options, depth: options.depth === null ? null : depth })})`;
  }
}

function assign(variant: QVariant, type: MetaType | null, value: unknown, isNull: boolean): QVariant {
  variant[kType] = type;
  variant[kValue] = value;
  variant[kIsNull] = isNull;
  return variant;
}

/** It is no enumerable property, so that the variant is deeply equal to one that was made from the same value. */
export function setSource(variant: QVariant, source: Source): void {
  Object.defineProperty(variant, kSource, { value: source });
}

function copy(variant: QVariant, original: QVariant): void {
  assign(variant, original[kType], original[kValue], original[kIsNull]);
  if (original[kSource]) setSource(variant, original[kSource]);
}

function initialize(variant: QVariant, value: unknown, typeName: string | undefined): void {
  if (typeName !== undefined) fill(variant, metaType(typeName), value, 0);
  else if (value instanceof QVariant) copy(variant, value as QVariant);
  else fill(variant, inferType(value), value, 0);
}

function fill(variant: QVariant, type: MetaType | null, value: unknown, depth: number): QVariant {
  if (!type) return variant;
  if (meansNull(type, value)) return assign(variant, type, nullPayload(type), true);
  return assign(variant, type, type.codec.normalize(value, depth), false);
}

/** Wraps a value that is already in the form that `type` reads. */
export function variantOf(type: MetaType | null, value: unknown, isNull: boolean): QVariant {
  return assign(new QVariant(), type, value, isNull);
}

export function toVariant(value: unknown, depth: number): QVariant {
  return value instanceof QVariant ? (value as QVariant) : fill(new QVariant(), inferType(value), value, depth);
}
