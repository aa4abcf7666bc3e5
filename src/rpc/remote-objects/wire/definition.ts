// The definition of a class, which a host sends to a dynamic replica.
import { parseSignature } from '../../../core/signature.js';
import { cStringCodec, type Reader, type Writer } from '../../../datastream/wire.js';
import type { RemoteEnum, RemoteMetaMethod, RemoteMetaObject, RemotePod } from '../interface-types.js';
import { readList, readText, writeList, writeText } from './streams.js';

/** The named types that a class brings along. */
export type Types = Pick<RemoteMetaObject, 'enums' | 'pods'>;

export type Definition = Omit<RemoteMetaObject, 'signature'>;

export const OBJECT_TYPE = 'QObject*';
export const MODEL_TYPE = 'QAbstractItemModel*';

/** How the types of a definition are put on the wire. */
export interface Spelling {
  /** The name that a dynamic replica of Qt can work with. */
  onWire(type: string): string;
  sizeOf(declared: RemoteEnum): number;
  /** The enums of the `Qt` namespace that the class uses. */
  readonly qtEnums: readonly string[];
}

const LONGEST_SIGNATURE = 16 * 1024;
const UNDERLYING_TYPES = new Map([
  [1, ['qint8', 'quint8']],
  [2, ['qint16', 'quint16']],
  [8, ['qint64', 'qint64']],
]);

export function scopeOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('::')));
}

export function unscoped(name: string): string {
  return name.slice(name.lastIndexOf(':') + 1);
}

export function signatureOf(name: string, types: readonly string[]): string {
  return `${name}(${types.join()})`;
}

function readEnums(reader: Reader, scope: string): RemoteEnum[] {
  const read = readList(reader, () => ({
    name: `${scope}::${readText(reader)}`,
    isFlag: reader.bool(),
    isScoped: reader.bool(),
    size: reader.uint32(),
    entries: readList(reader, () => [readText(reader), reader.int32()] as const),
  }));
  // The wire does not tell which enum a set of flags belongs to, but both have the same keys.
  const keysOf = ({ entries }: (typeof read)[number]): string => entries.join();
  const plain = new Map(read.filter(({ isFlag }) => !isFlag).map((each) => [keysOf(each), each.name]));
  return read.map((each) => {
    const { name, isFlag, isScoped, size, entries } = each;
    const type = UNDERLYING_TYPES.get(size)?.[entries.some(([, value]) => value < 0) ? 0 : 1];
    const flagsOf = isFlag && { flagsOf: plain.get(keysOf(each)) ?? name };
    return {
      name,
      keys: Object.fromEntries(entries),
      ...(type && { type }),
      ...(isScoped && { isScoped }),
      ...flagsOf,
    };
  });
}

function writeEnums(writer: Writer, enums: readonly RemoteEnum[], spelling: Spelling): void {
  writeList(writer, enums, (declared) => {
    writeText(writer, unscoped(declared.name));
    writer.int8(Number(declared.flagsOf !== undefined));
    writer.int8(Number(declared.isScoped === true));
    writer.int32(spelling.sizeOf(declared));
    writeList(writer, Object.entries(declared.keys), ([key, value]) => {
      writeText(writer, key);
      writer.int32(value);
    });
  });
}

/** Reads what Qt calls gadgets: PODs, and the classes that only serve as the scope of an enum. */
export function readTypes(reader: Reader): Types {
  readList(reader, () => readText(reader));
  const gadgets = readList(reader, () => {
    const name = readText(reader);
    const fields = readList(reader, () => ({ name: readText(reader), type: readText(reader) }));
    // Qt 5 ends the definition of a POD in a QVariant here.
    return { name, fields, enums: reader.pos === reader.end ? [] : readEnums(reader, name) };
  });
  const pods = gadgets.filter(({ fields, enums }) => fields.length > 0 || enums.length === 0);
  return { enums: gadgets.flatMap(({ enums }) => enums), pods: pods.map(({ name, fields }) => ({ name, fields })) };
}

export function writeTypes(writer: Writer, { enums, pods }: Types, spelling: Spelling): void {
  const gadgets = new Map<string, RemotePod>(
    enums.map(({ name }) => [scopeOf(name), { name: scopeOf(name), fields: [] }]),
  );
  for (const pod of pods) gadgets.set(pod.name, pod);
  writeList(writer, spelling.qtEnums, (name) => writeText(writer, name));
  writeList(writer, [...gadgets.values()], ({ name, fields }) => {
    writeText(writer, name);
    writeList(writer, fields, (field) => {
      writeText(writer, field.name);
      writeText(writer, spelling.onWire(field.type));
    });
    const own = enums.filter((declared) => scopeOf(declared.name) === name);
    writeEnums(writer, own, spelling);
  });
}

function readMethod(reader: Reader, hasResult: boolean): RemoteMetaMethod {
  const signature = readText(reader);
  const returnType = (hasResult && readText(reader)) || 'void';
  const names = readList(reader, () => readText(reader));
  const parsed = signature.length > LONGEST_SIGNATURE ? null : parseSignature(signature);
  if (!parsed) reader.corrupt('A signal or a method has a malformed signature');
  const types = parsed?.parameters ?? [];
  const parameters = types.map((type, i) => ({ name: names[i] ?? '', type: names[types.length + i] ?? type }));
  return { name: parsed?.name ?? '', signature, parameters, returnType };
}

function wireSignature({ name, parameters }: RemoteMetaMethod, spelling: Spelling): string {
  return signatureOf(
    name,
    parameters.map(({ type }) => spelling.onWire(type)),
  );
}

function writeMethod(writer: Writer, method: RemoteMetaMethod, hasResult: boolean, spelling: Spelling): void {
  const signature = wireSignature(method, spelling);
  writeText(writer, signature);
  if (hasResult) writeText(writer, method.returnType);
  const names = method.parameters.map(({ name }) => name);
  // Qt ignores surplus names. They tell a replica of ours the types that the signature hides.
  if (signature.includes('QtRO')) names.push(...method.parameters.map(({ type }) => type));
  writeList(writer, names, (name) => writeText(writer, name));
}

/** The types are spelled as the host spells them. */
export function readDefinition(reader: Reader): Definition {
  const className = reader.string() ?? '';
  const enums = readEnums(reader, className);
  const types = readTypes(reader);
  const signals = readList(reader, () => readMethod(reader, false));
  const methods = readList(reader, () => readMethod(reader, true));
  const properties = readList(reader, () => {
    const name = cStringCodec.read(reader);
    const type = cStringCodec.read(reader);
    const kind = type === MODEL_TYPE ? 'model' : type.endsWith('*') ? 'object' : 'value';
    return { name, type, kind, notifySignal: readText(reader) || null } as const;
  });
  return { className, properties, signals, methods, enums: [...enums, ...types.enums], pods: types.pods };
}

export function writeDefinition(writer: Writer, definition: Definition, spelling: Spelling): void {
  const { className, enums, pods, signals, methods, properties } = definition;
  const isOwn = ({ name }: RemoteEnum): boolean => scopeOf(name) === className;
  writer.string(className);
  writeEnums(writer, enums.filter(isOwn), spelling);
  writeTypes(writer, { enums: enums.filter((declared) => !isOwn(declared)), pods }, spelling);
  writeList(writer, signals, (signal) => writeMethod(writer, signal, false, spelling));
  writeList(writer, methods, (method) => writeMethod(writer, method, true, spelling));
  writeList(writer, properties, ({ name, type, kind, notifySignal }) => {
    const notify = signals.find(({ signature }) => signature === notifySignal);
    cStringCodec.write(writer, name);
    cStringCodec.write(writer, kind === 'object' ? OBJECT_TYPE : spelling.onWire(type));
    writeText(writer, notify ? wireSignature(notify, spelling) : null);
  });
}
