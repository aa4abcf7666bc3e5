import { QT_4_6, type Format } from '../format.js';
import type { Reader } from '../reader.js';
import type { Writer } from '../writer.js';
import { BOX_COST, compareNatively, defineCodec, defineLeaf, wrongType, type Codec } from './codec.js';

function outOfRange(name: string, min: number | bigint, max: number | bigint, value: number | bigint): RangeError {
  return new RangeError(`A value of type ${name} must be an integer from ${min} to ${max}, not ${value}`);
}

function acceptNumber(name: string, value: unknown): number {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  return value;
}

export function acceptInteger(name: string, value: unknown, min: number, max: number): number {
  const number = acceptNumber(name, value);
  if (!Number.isInteger(number) || number < min || number > max) throw outOfRange(name, min, max, number);
  return number + 0; // Turns -0 into 0.
}

function integer(name: string, size: 1 | 2 | 4, isSigned: boolean, read: (reader: Reader) => number): Codec<number> {
  const min = isSigned ? -(2 ** (8 * size - 1)) : 0;
  const max = min + 2 ** (8 * size) - 1;
  return defineCodec({
    name,
    minSize: size,
    cost: 0,
    read,
    write(writer, value) {
      const number = acceptInteger(name, value, min, max);
      if (size === 4) writer.int32(number);
      else if (size === 2) writer.int16(number);
      else writer.int8(number);
    },
    normalize: (value) => acceptInteger(name, value, min, max),
    empty: () => 0,
    compare: compareNatively,
  });
}

function integer64(name: string, isSigned: boolean): Codec<bigint> {
  const min = isSigned ? -(2n ** 63n) : 0n;
  const max = min + 2n ** 64n - 1n;
  function accept(value: unknown): bigint {
    if (typeof value !== 'bigint' && typeof value !== 'number') throw wrongType(name, 'a bigint or a number', value);
    if (typeof value === 'number' && !Number.isSafeInteger(value)) {
      throw new RangeError(`A value of type ${name} must be a bigint or a safe integer, not ${value}`);
    }
    if (value < min || value > max) throw outOfRange(name, min, max, value);
    return BigInt(value);
  }
  return defineLeaf<bigint>({
    name,
    minSize: 8,
    cost: BOX_COST,
    empty: 0n,
    accept,
    widen: (value) => (typeof value === 'number' ? accept(value) : value),
    read: isSigned ? (reader) => reader.int64() : (reader) => BigInt.asUintN(64, reader.int64()),
    write: (writer, value) => writer.int64(value),
    compare: compareNatively,
  });
}

function isNarrow(format: Format, isFloat: boolean): boolean {
  return format.version < QT_4_6 ? isFloat : format.singlePrecision;
}

export function readDouble(reader: Reader): number {
  return isNarrow(reader.format, false) ? reader.float32() : reader.float64();
}

export function writeDouble(writer: Writer, value: number): void {
  if (isNarrow(writer.format, false)) writer.float32(value);
  else writer.float64(value);
}

export const boolCodec = defineLeaf<boolean>({
  name: 'bool',
  minSize: 1,
  cost: 0,
  empty: false,
  accept(value) {
    if (typeof value !== 'boolean') throw wrongType('bool', 'a boolean', value);
    return value;
  },
  read: (reader) => reader.bool(),
  write: (writer, value) => writer.int8(value ? 1 : 0),
  compare: compareNatively,
});

export const ucharCodec = integer('uchar', 1, false, (reader) => reader.uint8());
export const shortCodec = integer('short', 2, true, (reader) => (reader.uint16() << 16) >> 16);
export const ushortCodec = integer('ushort', 2, false, (reader) => reader.uint16());
export const intCodec = integer('int', 4, true, (reader) => reader.int32());
export const uintCodec = integer('uint', 4, false, (reader) => reader.uint32());
export const uint64Codec = integer64('qulonglong', false);

/** It passes for an `int`, as an enum that a program registers does. C++ has them signed or not, so it takes both. */
function enumeration({ read }: Codec<number>, normalize: (value: number) => number): Codec<number> {
  const accept = (value: unknown): number => normalize(acceptInteger('int', value, -(2 ** 31), 2 ** 32 - 1));
  return defineCodec({ ...intCodec, read, write: (writer, value) => writer.int32(accept(value)), normalize: accept });
}

export const enumCodec = enumeration(intCodec, (value) => value | 0);
export const flagsCodec = enumeration(uintCodec, (value) => value >>> 0);

export const doubleCodec = defineLeaf<number>({
  name: 'double',
  minSize: 4,
  cost: 0,
  empty: 0,
  accept: (value) => acceptNumber('double', value),
  read: readDouble,
  write: writeDouble,
  compare: compareNatively,
});

function readFloat(reader: Reader): number {
  if (isNarrow(reader.format, true)) return reader.float32();
  const wide = reader.float64();
  const value = Math.fround(wide);
  return value === wide ? value : reader.lossy(value);
}

export const floatCodec = defineLeaf<number>({
  name: 'float',
  minSize: 4,
  cost: 0,
  empty: 0,
  accept: (value) => Math.fround(acceptNumber('float', value)),
  read: readFloat,
  write: (writer, value) => (isNarrow(writer.format, true) ? writer.float32(value) : writer.float64(value)),
  compare: compareNatively,
});

/** The numbers that every other type is made of. */
export const numberCodecs: readonly Codec[] = [
  boolCodec,
  integer('char', 1, true, (reader) => reader.int8()),
  integer('signed char', 1, true, (reader) => reader.int8()),
  ucharCodec,
  shortCodec,
  ushortCodec,
  intCodec,
  uintCodec,
  integer64('long', true),
  integer64('ulong', false),
  integer64('qlonglong', true),
  uint64Codec,
  floatCodec,
  doubleCodec,
];

export const codeCodecs: readonly Codec[] = [
  integer('char16_t', 2, false, ushortCodec.read),
  integer('char32_t', 4, false, uintCodec.read),
  integer('QCborSimpleType', 1, false, ucharCodec.read),
];
