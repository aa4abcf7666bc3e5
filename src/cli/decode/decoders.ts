// The ways to read a run of bytes: as values of given types, or as RPC frames.
import { LIKELY_VERSIONS, metaType, Reader, type Format } from '../../datastream/wire.js';
import { GuessingSerializer, type Dialect } from '../frames.js';
import { countOf, toJson, type Call } from '../notation.js';
import { describeDoubt, describeVersions } from '../versions.js';

export interface Value {
  readonly type: string;
  readonly value: unknown;
}

/** A value or a call, and where its bytes are. */
export type Item = { readonly offset: number; readonly size: number } & (Value | Call);

/** What some bytes turned out to hold. */
export interface Decoded {
  readonly items: Item[];
  /** Why bytes were not understood, and where. Empty if all were. */
  readonly faults: string[];
  /** The settings that fit or would fit. */
  readonly remarks: string[];
}

/** Which values to read. */
export interface Layout {
  readonly types: readonly string[];
  /** Whether the types recur until the bytes end. */
  readonly repeats: boolean;
  /** Whether nobody has said that these are the types. */
  readonly isGuess?: boolean;
  /** Without a version, one that fits is taken. */
  readonly format: Omit<Format, 'version'> & { readonly version: number | undefined };
}

interface Attempt {
  readonly version: number;
  readonly items: (Item & Value)[];
  readonly end: number;
  readonly fault: string | null;
  /** Whether the fault is a type without a codec. */
  readonly lacksType: boolean;
  /** The offset of the fault itself, which may lie inside a value. */
  readonly reach: number;
  readonly mergedEntries: number;
}

function stoppedAt(offset: number, bytes: Buffer, reason: string): string {
  return `Stopped at offset ${offset} of ${bytes.length}: ${reason}`;
}

/** Unlike the codecs, it keeps a null string or byte array apart from an empty one. */
function readValue(reader: Reader, type: string): unknown {
  const { codec } = metaType(type);
  if (codec.name === 'QString') return reader.string();
  return codec.name === 'QByteArray' ? reader.byteArray() : codec.read(reader);
}

function attempt(bytes: Buffer, start: number, { types, repeats }: Layout, format: Format): Attempt {
  const reader = new Reader(format);
  const items: Attempt['items'] = [];
  const { version } = format;
  let end = start;
  let roundStart;
  const result = (fault: string | null): Attempt => {
    const { lacksType, mergedEntries } = reader;
    return { version, items, end, fault, lacksType, mergedEntries, reach: reader.failed() ? reader.failedAt : end };
  };
  do {
    roundStart = end;
    for (const type of types) {
      reader.moveTo(bytes, end, bytes.length, end);
      const value = readValue(reader, type);
      if (reader.failed()) return result(`Cannot read a ${type}. ${reader.errorString()}`);
      items.push({ offset: end, size: reader.pos - end, type, value });
      end = reader.pos;
    }
  } while (repeats && end > roundStart && end < bytes.length);
  const rest = `${countOf(bytes.length - end, 'byte')} left over, starting with ${bytes.toString('hex', end, end + 16)}`;
  return result(end < bytes.length ? rest : null);
}

function valuesOf({ items }: Pick<Attempt, 'items'>): string {
  return JSON.stringify(items.map(({ value }) => toJson(value)));
}

/** The settings under which all the bytes are read, with as few changes to byte order and precision as will do. */
function suggest(bytes: Buffer, start: number, layout: Layout): string {
  const { littleEndian, singlePrecision } = layout.format;
  const order = `--byte-order ${littleEndian ? 'big' : 'little'}`;
  const precision = `--precision ${singlePrecision ? 'double' : 'single'}`;
  const fitting = (changes: string[]): string[] => {
    const format = {
      littleEndian: littleEndian !== changes.includes(order),
      singlePrecision: singlePrecision !== changes.includes(precision),
    };
    const fits = (version: number): boolean => attempt(bytes, start, layout, { ...format, version }).fault === null;
    const versions = LIKELY_VERSIONS.filter(fits);
    if (versions.length === 0) return [];
    return [`${changes.length > 0 ? `${changes.join(' ')} at ` : ''}${describeVersions(versions)}`];
  };
  for (const round of [[[]], [[order], [precision]], [[order, precision]]]) {
    const found = round.flatMap(fitting);
    if (found.length > 0) return `All the bytes would fit ${found.join(', or ')}`;
  }
  return 'No stream version, byte order or precision fits all the bytes';
}

/** The values at the start that are the same at every version, and so are no guess. */
function commonItems([first, ...others]: readonly Attempt[]): Attempt['items'] {
  const textAt = ({ items }: Attempt, i: number): string =>
    `${items[i]?.size ?? ''} ${valuesOf({ items: items.slice(i, i + 1) })}`;
  const count = first?.items.findIndex((_, i) => others.some((other) => textAt(other, i) !== textAt(first, i)));
  return first?.items.slice(0, count === -1 ? undefined : count) ?? [];
}

/** What is known when the bytes are not all read: where the best attempt stops, and the values that rest on no guess. */
function explainFault(bytes: Buffer, start: number, layout: Layout, attempts: readonly Attempt[]): Decoded {
  const best = attempts.find(({ lacksType }) => lacksType) ?? attempts.reduce((a, b) => (b.reach > a.reach ? b : a));
  const { end, fault, version, lacksType } = best;
  const items = layout.isGuess ? [] : commonItems(attempts);
  const faults = [stoppedAt(end, bytes, `${fault ?? ''}${lacksType ? '' : `, at stream version ${version}`}`)];
  const remarks = lacksType && attempts.length > 1 ? [] : [suggest(bytes, start, layout)];
  if (items.length < best.items.length) {
    const options = `${layout.isGuess ? '--types QVariant --repeat ' : ''}--stream-version ${version}`;
    remarks.push(`What comes before that is only a guess. To see it, add ${options}`);
  }
  return { items, faults, remarks };
}

/** Reads values from `start` on. A version that is not given counts only if it explains all the bytes. */
export function readValues(bytes: Buffer, start: number, layout: Layout): Decoded {
  const { format } = layout;
  const at = (version: number): Attempt => attempt(bytes, start, layout, { ...format, version });
  // One attempt at a time, because each may hold all the values of a large file.
  const version = format.version ?? LIKELY_VERSIONS.find((each) => at(each).fault === null);
  const chosen = version === undefined ? null : at(version);
  if (chosen?.fault !== null) return explainFault(bytes, start, layout, chosen ? [chosen] : LIKELY_VERSIONS.map(at));
  const { items, mergedEntries } = chosen;
  const values = valuesOf(chosen);
  const agreeing: number[] = [];
  const rivals: number[] = [];
  for (const each of LIKELY_VERSIONS) {
    const other = each === version ? chosen : at(each);
    if (other.fault === null) (other === chosen || valuesOf(other) === values ? agreeing : rivals).push(each);
  }
  const remarks = [`Fits ${describeVersions(agreeing)}`];
  if (rivals.length > 0 && format.version === undefined) remarks.push(describeDoubt(chosen.version, rivals));
  if (mergedEntries > 0) {
    remarks.push(
      `Left out ${countOf(mergedEntries, 'value')} whose key came again. A QMultiMap or QMultiHash keeps them all`,
    );
  }
  return { items, faults: [], remarks };
}

/** Reads frames from `start` on. It goes on after a frame whose arguments are bad, since its size is known. */
export function readFrames(bytes: Buffer, start: number, dialect: Partial<Dialect>): Decoded {
  const decoded: Decoded = { items: [], faults: [], remarks: [] };
  const serializer = new GuessingSerializer(dialect, (doubt) => decoded.remarks.push(doubt));
  let hasCall = false;
  for (let offset = start; offset < bytes.length;) {
    const rest = bytes.subarray(offset);
    const frame = serializer.canDeserialize(rest)
      ? serializer.deserialize(rest)
      : GuessingSerializer.ProtocolError(`The input ends ${countOf(rest.length, 'byte')} into a frame`);
    const { size, name, args, rejection, protocolError } = frame;
    if (protocolError !== undefined) {
      decoded.faults.push(stoppedAt(offset, bytes, protocolError));
      break;
    }
    if (rejection !== undefined) decoded.faults.push(`Skipped the frame at offset ${offset}: ${rejection}`);
    else if (name !== '') decoded.items.push({ offset, size, name, args });
    hasCall ||= name !== '';
    offset += size;
  }
  if (hasCall) decoded.remarks.unshift(`Fits ${serializer.describe()}`);
  else if (decoded.faults.length === 0) decoded.faults.push('The frames are all empty');
  return decoded;
}
