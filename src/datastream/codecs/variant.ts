import { DEFAULT_FORMAT, isSameFormat, QT_4_2, QT_5_0, QT_6_0, type Format } from '../format.js';
import { Reader, type TypeNames } from '../reader.js';
import { inferType, isInt32 } from '../types/inference.js';
import { addBuiltIn, knownWireType, metaType, metaTypeById, wireType, type MetaType } from '../types/meta-types.js';
import { idFromWire, INVALID_ID, TYPE_IDS, UNREADABLE_TYPES, USER_ID, userIdAt, wireId } from '../types/type-ids.js';
import { MAX_TYPE_NAME_LENGTH } from '../types/type-name.js';
import {
  hasNullForm,
  kIsNull,
  kSource,
  kType,
  kValue,
  meansNull,
  nullPayload,
  QVariant,
  setRereader,
  toVariant,
  variantOf,
} from '../values/qvariant.js';
import { deeper, Writer } from '../writer.js';
import { BOX_COST, defineCodec, OBJECT_COST } from './codec.js';
import { writeDouble } from './numbers.js';
import { keepSource, type Source } from './source.js';
import { cStringCodec } from './text.js';

/** Roughly the heap that the codecs for a new type name take, for each of its characters. */
const NAME_COST = 16 * BOX_COST;

// The commonest types are handled in place. V8 folds constants only if they belong to the module that uses them.
const INT = metaType('int');
const STRING = metaType('QString');
const INT_ID = INT.id;
const STRING_ID = STRING.id;
const FIRST_WITH_FLAG = QT_4_2;

const REGISTRY: TypeNames = { known: knownWireType, resolve: wireType };

/** Receives the type of a variant that was read; null for the invalid one. */
export interface VariantHeader {
  type: MetaType | null;
}

function readUserType(reader: Reader): MetaType | null {
  const size = Math.max(0, reader.size());
  if (size > MAX_TYPE_NAME_LENGTH) reader.corrupt(`A QVariant has a type name of ${size} bytes`, 4);
  const text = reader.utf8(size);
  if (reader.failed()) return null;
  const name = text.endsWith('\0') ? text.slice(0, -1) : reader.lossy(text);
  try {
    const names = reader.typeNames ?? REGISTRY;
    const type = names.known(name) ?? (reader.allocate(size * NAME_COST) ? names.resolve(name) : null);
    const { version } = reader.format;
    return type && wireId(type.id, version) !== userIdAt(version) ? reader.lossy(type) : type;
  } catch (error) {
    reader.unknownType((error as TypeError).message, size + 4);
    return null;
  }
}

function readType(reader: Reader, onWire: number): MetaType | null {
  const { version } = reader.format;
  if (onWire === INVALID_ID) {
    if (version < QT_5_0 && reader.string() !== null) reader.isLossy = true;
    return null;
  }
  const id = idFromWire(onWire, version);
  if (id === USER_ID) return readUserType(reader);
  const type = metaTypeById(id);
  if (type) return type;
  const back = version < QT_4_2 ? 4 : 5;
  const name = UNREADABLE_TYPES.get(id);
  if (name) reader.unknownType(`A QVariant holds a ${name}, which cannot be read`, back);
  else reader.corrupt(`A QVariant has the type id ${onWire}, unknown at stream version ${version}`, back);
  return null;
}

/** Null stands for a null string or byte array. */
function readPayload(reader: Reader, type: MetaType): unknown {
  const { codec } = type;
  reader.allocate(codec.cost);
  if (codec === variantCodec) return readInnerVariant(reader);
  if (reader.plain || !hasNullForm(type)) return codec.read(reader);
  return type === STRING ? reader.string() : reader.byteArray();
}

function readInnerVariant(reader: Reader): unknown {
  if (!reader.enter()) return reader.plain ? null : new QVariant();
  const inner = readVariant(reader);
  reader.depth--;
  return inner;
}

/** Gives a QVariant or, from a plain reader, its `toJS()` value without making one. */
export function readVariant(reader: Reader, header?: VariantHeader): unknown {
  const { format, isLossy } = reader;
  const start = reader.offset();
  const size = format.version < FIRST_WITH_FLAG ? 4 : 5;
  let onWire = INVALID_ID;
  let flag = 0;
  if (reader.need(size)) {
    const { view, pos } = reader;
    onWire = view.getInt32(pos, format.littleEndian);
    if (size === 5) flag = view.getUint8(pos + 4);
    reader.pos = pos + size;
  }
  // From here it tells of this variant alone, which keeps its own bytes if need be.
  reader.isLossy = flag > 1;

  let type: MetaType | null;
  let value: unknown;
  if (onWire === INT_ID) {
    type = INT;
    value = reader.int32();
  } else if (onWire === STRING_ID) {
    type = STRING;
    value = reader.string() ?? (reader.plain ? '' : null);
  } else {
    type = readType(reader, onWire >>> 0);
    if (type) value = readPayload(reader, type);
    // An invalid variant is written with its flag set.
    else value = flag === 0 && size === 5 ? reader.lossy(null) : null;
  }
  if (header) header.type = type;
  if (reader.plain) return value;
  const variant = variantOf(type, value, flag !== 0 || !type);
  if (reader.isLossy && reader.format === format) keepSource(reader, start, variant);
  reader.isLossy = isLossy;
  return variant;
}

function writeId(writer: Writer, onWire: number, isNull: boolean): void {
  const { version, littleEndian } = writer.format;
  const hasFlag = version >= FIRST_WITH_FLAG;
  const at = writer.reserve(hasFlag ? 5 : 4);
  writer.view.setInt32(at, onWire, littleEndian);
  if (hasFlag) writer.view.setUint8(at + 4, isNull ? 1 : 0);
}

function writeParts(writer: Writer, type: MetaType | null, value: unknown, isNull: boolean): void {
  const { version } = writer.format;
  if (!type) {
    writeId(writer, INVALID_ID, true);
    if (version < QT_5_0) writer.string(null);
    return;
  }
  const onWire = wireId(type.id, version);
  writeId(writer, onWire, isNull);
  if (onWire === userIdAt(version)) cStringCodec.write(writer, version < QT_6_0 ? type.name : type.qt6Name);
  const { depth } = writer;
  if (type.codec === variantCodec) writer.depth = deeper(depth);
  type.codec.write(writer, value);
  writer.depth = depth;
}

function readerOver(bytes: Buffer, format: Format): Reader {
  const reader = new Reader(format);
  reader.allocationLimit = Infinity;
  reader.reset(bytes);
  return reader;
}

function writeValueOf(writer: Writer, variant: QVariant): void {
  writeParts(writer, variant[kType], variant[kValue], variant[kIsNull]);
}

/** Whether the program has changed the value since it was read. If so, it has been written. */
function writeIfChanged(writer: Writer, variant: QVariant, { format, text }: Source): boolean {
  const start = writer.pos;
  writeValueOf(writer, variant);
  const original = new Writer(format);
  writeValueOf(original, readVariant(readerOver(Buffer.from(text, 'latin1'), format)) as QVariant);
  if (writer.bytes.compare(original.bytes, 0, original.pos, start, writer.pos) !== 0) return true;
  writer.pos = start;
  return false;
}

function writeFromSource(writer: Writer, variant: QVariant, source: Source): void {
  if (!isSameFormat(writer.format, source.format)) return writeValueOf(writer, variant);
  if (source.isLent && writeIfChanged(writer, variant, source)) return;
  const at = writer.reserve(source.text.length);
  writer.bytes.write(source.text, at, 'latin1');
}

/** The value of a variant as another name of its own type gives it, such as one with `QString?` for `QString`. */
export function rereadAs(variant: QVariant, type: MetaType, isPlain: boolean): unknown {
  const format = variant[kSource]?.format ?? DEFAULT_FORMAT;
  const writer = new Writer(format);
  writeVariant(writer, variant);
  const reader = readerOver(writer.toBuffer(), format);
  const onWire = reader.uint32();
  if (format.version >= FIRST_WITH_FLAG) reader.uint8();
  readType(reader, onWire);
  reader.plain = isPlain;
  return type.codec.read(reader);
}

/** Writes what `new QVariant(value, type.name)` would, without making one. */
export function writeVariantAs(writer: Writer, type: MetaType, value: unknown): void {
  if (meansNull(type, value)) writeParts(writer, type, nullPayload(type), true);
  else writeParts(writer, type, value, false);
}

/** Writes a QVariant, or a bare value as a variant of the inferred type. */
export function writeVariant(writer: Writer, value: unknown): void {
  if (typeof value === 'string') {
    writeId(writer, STRING_ID, false);
    writer.string(value);
  } else if (typeof value === 'number') {
    const isInt = isInt32(value);
    writeId(writer, isInt ? INT_ID : TYPE_IDS.double, false);
    if (isInt) writer.int32(value);
    else writeDouble(writer, value);
  } else if (value instanceof QVariant) {
    const source = value[kSource];
    if (source) writeFromSource(writer, value as QVariant, source);
    else writeValueOf(writer, value as QVariant);
  } else {
    writeParts(writer, inferType(value), value, false);
  }
}

export const variantCodec = defineCodec<unknown>({
  name: 'QVariant',
  minSize: 4,
  cost: OBJECT_COST,
  read: readVariant,
  write: writeVariant,
  normalize: toVariant,
  empty: () => new QVariant(),
  toJS: (variant) => (variant as QVariant).toJS(),
});

// Variants hold any type and containers hold variants, so this one joins the table late.
addBuiltIn(variantCodec);
setRereader(rereadAs);
