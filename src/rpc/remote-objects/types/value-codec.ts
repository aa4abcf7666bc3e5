// A property, an argument, a result or a field of a POD: a variant on the wire, which must hold the declared type.
import { describe } from '../../../core/checks.js';
import { defineCodec, kType, kValue, metaType, OBJECT_COST, QVariant, readVariant } from '../../../datastream/wire.js';
import { spend, variantCodec, variantOf, writeVariant, writeVariantAs } from '../../../datastream/wire.js';
import type { Codec, MetaType, Reader, Writer } from '../../../datastream/wire.js';
import { CHILD_TYPE } from '../wire/children.js';
import { isQt6 } from '../wire/dialect.js';
import type { EnumType } from './enums.js';
import { isOpaque, isPodContainer, LIST_WRAPPER, MAP_WRAPPER, OPAQUE_LIST, writeWrapped } from './pod-containers.js';

const INTEGER_NAMES = new Set(['char', 'signed char', 'uchar', 'short', 'ushort', 'int', 'uint']);
const INT = metaType('int');

/** What a value's codec needs from its scope. */
export interface ValueTypes {
  enumType(name: string): EnumType | undefined;
  declaredType(type: string): MetaType;
  listTypeFor(item: unknown): MetaType;
}

/** Also takes a variant that was read already. */
export interface ValueCodec extends Codec {
  /** Gives the value in it, or fails the reader. */
  take(reader: Reader, variant: QVariant): unknown;
  /** Throws TypeError if the type is unknown. */
  check(): void;
}

/**
 * Its values are exact, as `QVariant.value()` gives them, so that a proxy can pass them on. For a type that is not
 * known, which a peer may still name well enough on the wire, they are QVariants.
 */
class Value {
  readonly #scope: ValueTypes;
  readonly #text: string;
  readonly #wraps: boolean;
  #known: MetaType | null = null;
  #enum: EnumType | undefined;

  constructor(scope: ValueTypes, text: string, wraps: boolean) {
    this.#wraps = wraps;
    this.#scope = scope;
    this.#text = text;
  }

  /** Throws TypeError if it is unknown. It is looked up late, since a POD may hold itself. */
  type(): MetaType {
    if (this.#known) return this.#known;
    this.#enum = this.#scope.enumType(this.#text);
    return (this.#known = this.#enum ? { ...INT, codec: this.#enum.codec } : this.#scope.declaredType(this.#text));
  }

  /** Null for a QVariant, and for a type that is unknown. */
  fixedType(): MetaType | null {
    try {
      const type = this.#known ?? this.type();
      return type.codec === variantCodec ? null : type;
    } catch {
      // Throwing is slow, and a peer decides how often this comes.
      spend(16);
      return null;
    }
  }

  read(reader: Reader): unknown {
    return this.take(reader, readVariant(reader) as QVariant);
  }

  take(reader: Reader, given: QVariant): unknown {
    const isWrapped = given[kType] === LIST_WRAPPER || given[kType] === MAP_WRAPPER;
    const variant = isWrapped && !reader.failed() ? (given[kValue] as QVariant) : given;
    const actual = variant[kType];
    const type = this.fixedType();
    if (actual === type && type) return variant[kValue] ?? variant.value();
    if (actual !== CHILD_TYPE && !reader.failed()) {
      const name = actual?.codec.name ?? '';
      if (!type && (name.includes('<') || !isOpaque(this.#text))) return variant;
      if (this.#enum && INTEGER_NAMES.has(name)) return this.#enum.fromTransfer(variant[kValue] as number);
      if (name === type?.codec.name) return variant.value();
    }
    reader.corrupt(`Expected ${this.#text}, not ${actual?.name ?? 'an invalid QVariant'}`);
    return undefined;
  }

  write(writer: Writer, given: unknown): void {
    const type = this.fixedType();
    if (!type) return this.#writeLoose(writer, given);
    const value = this.#unwrap(type, given);
    if (!this.#enum) return this.#writeAs(writer, type, value);
    writeVariantAs(writer, this.#enum.transferType(writer.format), this.#enum.toTransfer(value, writer.format));
  }

  normalize(value: unknown, depth: number): unknown {
    const type = this.fixedType();
    return type ? type.codec.normalize(this.#unwrap(type, value), depth) : this.#toVariant(value);
  }

  empty(): unknown {
    // A host may announce PODs whose empty value is vast.
    spend();
    return this.fixedType()?.codec.empty() ?? (this.fixedType() ? null : new QVariant());
  }

  toJS(value: unknown): unknown {
    return value instanceof QVariant ? value.toJS() : (this.#known ?? this.type()).codec.toJS(value);
  }

  #writeAs(writer: Writer, type: MetaType, value: unknown): void {
    if (this.#wraps && isPodContainer(type) && isQt6(writer.format)) writeWrapped(writer, type, value);
    else writeVariantAs(writer, type, value);
  }

  /** Also refuses a null that would turn into a zero. */
  #unwrap({ codec }: MetaType, value: unknown): unknown {
    if (value === null || value === undefined) codec.normalize(value, 0);
    if (!(value instanceof QVariant)) return value;
    if (this.#enum || value[kType]?.codec.name === codec.name) return value.value();
    throw new TypeError(`Expected ${this.#text}, not a QVariant of ${value.typeName() ?? 'no type'}`);
  }

  #toVariant(value: unknown): QVariant {
    if (value instanceof QVariant) return value as QVariant;
    if (this.#text === OPAQUE_LIST && Array.isArray(value)) {
      const type = this.#scope.listTypeFor(value[0]);
      return variantOf(type, type.codec.normalize(value, 0), false);
    }
    if (isOpaque(this.#text)) {
      throw new TypeError(`The host does not tell which container ${describe(value)} is: name it in the signature`);
    }
    this.type();
    return new QVariant(value);
  }

  #writeLoose(writer: Writer, value: unknown): void {
    if (this.#known && !(value instanceof QVariant)) return writeVariant(writer, value);
    const variant = this.#toVariant(value);
    const type = variant[kType];
    if (type && isPodContainer(type)) this.#writeAs(writer, type, variant[kValue]);
    else writeVariant(writer, variant);
  }
}

/** `wraps` is false where Qt 6 would not unwrap a container of PODs, as when it is written to a property. */
export function valueCodec(scope: ValueTypes, type: string, wraps = true): ValueCodec {
  const value = new Value(scope, type, wraps);
  const codec = defineCodec<unknown>({
    name: type,
    minSize: variantCodec.minSize,
    cost: OBJECT_COST,
    read: (reader) => value.read(reader),
    write: (writer, given) => value.write(writer, given),
    normalize: (given, depth) => value.normalize(given, depth),
    empty: () => value.empty(),
    toJS: (exact) => value.toJS(exact),
  });
  return { ...codec, take: (reader, variant) => value.take(reader, variant), check: () => void value.type() };
}
