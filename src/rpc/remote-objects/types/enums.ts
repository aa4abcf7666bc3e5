import { acceptInteger, defineLeaf, metaType, type Codec, type Format } from '../../../datastream/wire.js';
import type { MetaType } from '../../../datastream/wire.js';
import type { RemoteEnum } from '../interface-types.js';
import { isQt6 } from '../wire/dialect.js';

/** An integer type, by its size in bytes. */
interface Width {
  readonly size: number;
  readonly isSigned: boolean;
}

const SIGNED_TYPES = new Map([
  [1, 'signed char'],
  [2, 'short'],
]);

/** Qt 5's repc streams an enum in the narrowest type that has room to spare for its values. */
function qt5Width({ keys, flagsOf }: RemoteEnum): Width {
  const values = Object.values(keys);
  const isSigned = values.some((value) => value < 0);
  const most = values.reduce((max, value) => Math.max(max, Math.abs(value)), 0);
  const isNarrow = flagsOf === undefined && values.length > 0;
  const size = [1, 2].find((bytes) => isNarrow && most < 2 ** (8 * bytes - Number(isSigned)) - 1);
  return { size: size ?? 4, isSigned };
}

function wrap(value: number, { size, isSigned }: Width): number {
  const spareBits = Math.max(0, 32 - 8 * size);
  return isSigned ? (value << spareBits) >> spareBits : (value << spareBits) >>> spareBits;
}

/** How an enum or a set of flags travels. */
export class EnumType {
  /** For a value in a container. */
  readonly codec: Codec<number>;
  readonly #width: Width;

  constructor(declared: RemoteEnum) {
    const { name, type = 'int', flagsOf } = declared;
    const underlying = metaType(type).codec;
    const width = { size: underlying.minSize, isSigned: flagsOf === undefined && !underlying.name.startsWith('u') };
    const narrow = qt5Width(declared);
    const widthIn = (format: Format): Width => (isQt6(format) ? width : narrow);
    const bits = Math.min(32, 8 * width.size);
    this.#width = width;
    this.codec = defineLeaf<number>({
      name,
      minSize: 1,
      cost: 0,
      empty: 0,
      // A host does not tell whether an enum is signed, so both readings of its bits are taken.
      accept: (value) => wrap(acceptInteger(name, value, -(2 ** (bits - 1)), 2 ** bits - 1), width),
      compare: (a, b) => a - b,
      read(reader) {
        const { size } = widthIn(reader.format);
        if (size === 8) return wrap(Number(BigInt.asIntN(32, reader.int64())), width);
        const raw = size === 1 ? reader.uint8() : size === 2 ? reader.uint16() : reader.int32();
        return wrap(wrap(raw, widthIn(reader.format)), width);
      },
      write(writer, value) {
        const onWire = widthIn(writer.format);
        if (wrap(wrap(value, onWire), width) !== value) throw new RangeError(`${name} has no value ${value}`);
        if (onWire.size === 8) writer.int64(BigInt(value));
        else if (onWire.size === 4) writer.int32(value);
        else if (onWire.size === 2) writer.int16(value);
        else writer.int8(value);
      },
    });
  }

  /** As a definition announces it. Qt 5 has no enums of other sizes. */
  size(format: Format): number {
    return isQt6(format) ? this.#width.size : 4;
  }

  /** A value on its own travels as a signed integer of this type. */
  transferType(format: Format): MetaType {
    return metaType(SIGNED_TYPES.get(this.size(format)) ?? 'int');
  }

  toTransfer(value: unknown, format: Format): number {
    return wrap(this.codec.normalize(value, 0), { size: this.size(format), isSigned: true });
  }

  fromTransfer(value: number): number {
    return wrap(value, this.#width);
  }
}
