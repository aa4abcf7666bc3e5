// Chooses how to read a run of bytes. A guess counts only if it explains all of them, or all of a frame.
import { inflate } from '../../datastream/compression.js';
import type { Dialect } from '../frames.js';
import { countOf } from '../notation.js';
import { readFrames, readValues, type Decoded, type Layout } from './decoders.js';

/** What the command line says of the bytes. */
export interface Request {
  readonly start: number;
  readonly types: readonly string[] | undefined;
  readonly repeats: boolean;
  readonly format: Layout['format'];
  readonly dialect: Partial<Dialect>;
  /** Whether an option rules frames out. */
  readonly isForValues: boolean;
}

/** What programs most often write with no QVariant around it. */
const BARE_TYPES = ['QString', 'QByteArray', 'QStringList', 'QVariantMap', 'QVariantList'];

/** The original, if the bytes are qCompress data from the first to the last, and state its size rightly. */
export function uncompressed(data: Buffer): Buffer | null {
  try {
    const { bytes, used } = inflate(data);
    return bytes.length > 0 && used === data.length && data.readUInt32BE() === bytes.length ? bytes : null;
  } catch {
    return null;
  }
}

function suggestTypes(bytes: Buffer, { start, format }: Request): string {
  const fits = (type: string): boolean =>
    readValues(bytes, start, { types: [type], repeats: false, format }).faults.length === 0;
  const fitting = BARE_TYPES.filter(fits).map((type) => `--types ${type}`);
  const example =
    fitting.length > 0 ? `. All the bytes would fit ${fitting.join(' or ')}` : ', such as --types quint32,QString';
  return `Other values do not carry their types: name them with --types${example}`;
}

function readUntyped(bytes: Buffer, request: Request): Decoded {
  const { start, format, dialect, isForValues } = request;
  const frames = isForValues ? null : readFrames(bytes, start, dialect);
  if (frames?.faults.length === 0) return frames;
  const variants = readValues(bytes, start, { types: ['QVariant'], repeats: true, format, isGuess: true });
  if (variants.faults.length === 0) return variants;
  if (frames && frames.items.length > 0) return frames;
  const tell = (way: string, decoded: Decoded | null): string[] =>
    decoded ? [...decoded.faults, ...decoded.remarks].map((line) => `As ${way}: ${line}`) : [];
  const faults = [...tell('RPC frames', frames), ...tell('QVariants', variants)];
  return { items: [], faults, remarks: [suggestTypes(bytes, request)] };
}

function readAsGiven(bytes: Buffer, request: Request): Decoded {
  const { start, types, repeats, format, dialect } = request;
  if (types) return readValues(bytes, start, { types, repeats, format });
  return dialect.framing ? readFrames(bytes, start, dialect) : readUntyped(bytes, request);
}

export function interpret(bytes: Buffer, request: Request): Decoded {
  const direct = readAsGiven(bytes, request);
  const isAskedFor = request.types !== undefined || request.dialect.framing !== undefined;
  const original = direct.faults.length > 0 || !isAskedFor ? uncompressed(bytes.subarray(request.start)) : null;
  if (!original) return direct;

  const remark = `That is qCompress data of ${countOf(original.length, 'byte')}, in which the offsets count`;
  const inner = readAsGiven(original, { ...request, start: 0 });
  if (isAskedFor || inner.faults.length === 0) return { ...inner, remarks: [remark, ...inner.remarks] };
  const items = [{ offset: 0, size: original.length, type: 'bytes', value: original }];
  return { items, faults: [], remarks: [remark, ...inner.faults, ...inner.remarks] };
}
