import { types } from 'node:util';
import { describe, isUrl } from '../../core/checks.js';
import { NO_BYTES } from '../../io/read-buffer.js';
import { BOX_COST, BUFFER_COST, compareNatively, defineCodec, defineLeaf, wrongType, type Codec } from './codec.js';

function acceptText(name: string, value: unknown): string | null {
  if (typeof value !== 'string' && value !== null) throw wrongType(name, 'a string or null', value);
  return value;
}

function acceptBytes(value: unknown): Uint8Array | null {
  if (value === null || types.isUint8Array(value)) return value;
  if (typeof value === 'string') return Buffer.from(value);
  throw wrongType('QByteArray', 'a Uint8Array, a string or null', value);
}

export const stringCodec = defineCodec<string>({
  name: 'QString',
  minSize: 4,
  cost: BOX_COST,
  read: (reader) => reader.string() ?? reader.lossy(''),
  write: (writer, value) => writer.string(acceptText('QString', value)),
  normalize: (value) => acceptText('QString', value) ?? '',
  empty: () => '',
  compare: compareNatively,
});

export const byteArrayCodec = defineCodec<Buffer>({
  name: 'QByteArray',
  minSize: 4,
  cost: BUFFER_COST,
  read: (reader) => reader.byteArray() ?? reader.lossy(NO_BYTES),
  write: (writer, value) => writer.byteArray(acceptBytes(value)),
  normalize: (value) => Buffer.from(acceptBytes(value) ?? NO_BYTES),
  empty: () => NO_BYTES,
  compare: (a, b) => a.compare(b),
});

/** The same C++ type, with `null` for its null value. That sorts as the empty one does, and just before it. */
function nullable<T>(codec: Codec<T>, read: Codec<T | null>['read']): Codec<T | null> {
  return defineCodec<T | null>({
    ...codec,
    read,
    normalize: (value, depth) => (value === null ? null : codec.normalize(value, depth)),
    empty: () => null,
    compare: (a, b) =>
      a === null || b === null ? Number(b === null) - Number(a === null) : (codec.compare?.(a, b) ?? 0),
  });
}

export const nullableBytesCodec = nullable(byteArrayCodec, (reader) => reader.byteArray());

export const nullableCodecs: ReadonlyMap<string, Codec> = new Map<string, Codec>([
  ['QString?', nullable(stringCodec, (reader) => reader.string())],
  ['QByteArray?', nullableBytesCodec],
]);

/** A QString in one of Qt's own types, which has the null one where nothing was set. */
export const labelCodec = defineCodec<string>({
  ...stringCodec,
  read(reader) {
    const text = reader.string();
    return text === '' ? reader.lossy(text) : (text ?? '');
  },
  write: (writer, value) => stringCodec.write(writer, value === '' ? null : value),
});

const charCodec = defineLeaf<string>({
  name: 'QChar',
  minSize: 2,
  cost: BOX_COST,
  empty: '\0',
  accept(value) {
    if (typeof value !== 'string') throw wrongType('QChar', 'a string', value);
    if (value.length !== 1) throw new RangeError(`A QChar is one UTF-16 unit, not ${describe(value)}`);
    return value;
  },
  read: (reader) => String.fromCharCode(reader.uint16()),
  write: (writer, value) => writer.int16(value.charCodeAt(0)),
  compare: compareNatively,
});

/** What `stream << "text"` writes: a length that counts the closing NUL, which is 0 for a null pointer. */
export const cStringCodec = defineCodec<string>({
  name: 'char*',
  minSize: 4,
  cost: BOX_COST,
  read(reader) {
    const text = reader.utf8(Math.max(0, reader.size()));
    return text.endsWith('\0') ? text.slice(0, -1) : reader.lossy(text);
  },
  write(writer, value) {
    const text = acceptText('char*', value);
    writer.byteArray(text === null ? NO_BYTES : Buffer.from(`${text}\0`));
  },
  normalize: (value) => acceptText('char*', value) ?? '',
  empty: () => '',
});

const urlCodec = defineLeaf<string>({
  name: 'QUrl',
  minSize: 4,
  cost: BOX_COST,
  empty: '',
  accept: (value) => (isUrl(value) ? value.href : (acceptText('QUrl', value) ?? '')),
  read(reader) {
    const size = reader.size();
    return size === 0 ? reader.lossy('') : reader.utf8(Math.max(0, size));
  },
  write: (writer, value) => writer.byteArray(value === '' ? null : Buffer.from(value)),
  compare: compareNatively,
});

const NIL_UUID = '00000000-0000-0000-0000-000000000000';

/** The first three fields of a UUID are numbers, so the byte order applies to them. */
function swapUuid(bytes: Buffer): Buffer {
  bytes.subarray(0, 4).swap32();
  bytes.subarray(4, 8).swap16();
  return bytes;
}

const uuidCodec = defineLeaf<string>({
  name: 'QUuid',
  minSize: 16,
  cost: BUFFER_COST,
  empty: NIL_UUID,
  accept(value) {
    const text = (acceptText('QUuid', value) ?? NIL_UUID).replace(/^\{(.*)\}$/, '$1').toLowerCase();
    if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text)) throw new RangeError(`${describe(value)} is no UUID`);
    return text;
  },
  read(reader) {
    const bytes = reader.raw(16);
    if (reader.failed()) return NIL_UUID;
    const hex = (reader.format.littleEndian ? swapUuid(bytes) : bytes).toString('hex');
    return [hex.slice(0, 8), hex.slice(8, 12), hex.slice(12, 16), hex.slice(16, 20), hex.slice(20)].join('-');
  },
  write(writer, value) {
    const bytes = Buffer.from(value.replaceAll('-', ''), 'hex');
    writer.raw(writer.format.littleEndian ? swapUuid(bytes) : bytes);
  },
  compare: (a, b) => uuidVariant(a) - uuidVariant(b) || compareNatively(a, b),
});

/** Qt orders UUIDs by this first. */
function uuidVariant(uuid: string): number {
  if (uuid === NIL_UUID) return -1;
  const bits = parseInt(uuid.charAt(19), 16) >> 1;
  return bits < 4 ? 0 : bits < 6 ? 2 : bits;
}

/** Its name, such as `de_DE`. */
const localeCodec = defineCodec<string>({
  ...stringCodec,
  name: 'QLocale',
  write: (writer, value) => writer.string(acceptText('QLocale', value)),
  empty: () => 'C',
  compare: undefined,
});

export const textCodecs: readonly Codec[] = [charCodec, urlCodec, uuidCodec, localeCodec];
