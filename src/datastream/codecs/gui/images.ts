// Images are the bytes of a PNG, which is never decoded. A colour space is those of an ICC profile.
import { types } from 'node:util';
import { copyOf } from '../../../io/bytes.js';
import { NO_BYTES } from '../../../io/read-buffer.js';
import { Reader } from '../../reader.js';
import type { QSize } from '../../values/value-types.js';
import { BUFFER_COST, defineCodec, defineLeaf, wrongType, type Codec } from '../codec.js';
import { optional } from '../layout.js';
import { intCodec } from '../numbers.js';
import { nullableBytesCodec } from '../text.js';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
/** A chunk's length and name stand before its data, and a checksum after it. They are big-endian in any stream. */
const CHUNK_HEAD = 8;
const CHUNK_TAIL = 4;
const IHDR = 0x49484452;
const IHDR_SIZE = 13;
const IEND = 0x49454e44;

/** Steps over a PNG. It has no length before it, so this walks its chunks to the last. */
function skipPng(reader: Reader): void {
  if (!reader.raw(SIGNATURE.length).equals(SIGNATURE)) reader.corrupt('An image is no PNG', SIGNATURE.length);
  if (reader.failed()) return;
  const first = reader.offset();
  const checkpoint = reader.memo?.resume(reader, 'PNG');
  while (reader.need(CHUNK_HEAD)) {
    const size = reader.view.getInt32(reader.pos);
    const name = reader.view.getUint32(reader.pos + 4);
    if (size < 0) reader.corrupt('A PNG has a chunk of an impossible size');
    if (reader.offset() === first && (name !== IHDR || size !== IHDR_SIZE)) reader.corrupt('A PNG has no header');
    if (reader.failed() || !reader.need(CHUNK_HEAD + size + CHUNK_TAIL)) return;
    reader.pos += CHUNK_HEAD + size + CHUNK_TAIL;
    if (name === IEND) return checkpoint?.finish();
    checkpoint?.advance(reader);
  }
}

/** Anything but one whole PNG would put the other end out of step with the stream. */
function acceptPng(name: string, value: unknown): Buffer {
  if (!types.isUint8Array(value)) throw wrongType(name, 'the bytes of a PNG, or null', value);
  const png = Buffer.from(value);
  const reader = new Reader();
  reader.reset(png);
  skipPng(reader);
  if (reader.pos < png.length) reader.corrupt('More bytes follow its end');
  if (reader.failed()) throw new RangeError(`A value of type ${name} must be one whole PNG: ${reader.errorString()}`);
  return png;
}

function anyImageCodec(name: string): Codec<Buffer | null> {
  const png = defineLeaf<Buffer>({
    name,
    minSize: SIGNATURE.length,
    cost: BUFFER_COST,
    empty: NO_BYTES,
    accept: (value) => acceptPng(name, value),
    read(reader) {
      const start = reader.offset();
      skipPng(reader);
      return reader.failed() ? NO_BYTES : copyOf(reader.bytes, reader.origin + start, reader.pos);
    },
    write: (writer, bytes) => writer.raw(bytes),
  });
  return optional(intCodec, png);
}

/** What the header of a PNG says; Qt's invalid size for anything else. */
export function imageSize(png: unknown): QSize {
  const at = SIGNATURE.length + CHUNK_HEAD;
  if (!types.isUint8Array(png) || png.length < at + IHDR_SIZE) return { width: -1, height: -1 };
  const view = new DataView(png.buffer, png.byteOffset + at);
  return { width: view.getInt32(0), height: view.getInt32(4) };
}

export const imageCodec = anyImageCodec('QImage');

export function imageCodecs(): Codec[] {
  return [
    imageCodec,
    anyImageCodec('QPixmap'),
    anyImageCodec('QBitmap'),
    defineCodec({ ...nullableBytesCodec, name: 'QColorSpace', compare: undefined }),
  ];
}
