// qCompress data: the size of the original as a big-endian u32, then a zlib stream.
import { constants } from 'node:buffer';
import { checkInteger, toBuffer, type Bytes } from '../core/checks.js';
import { qWarning } from '../core/messages.js';
import { DEFAULT_ALLOCATION_LIMIT } from './format.js';

const HEADER_SIZE = 4;

/** Compresses as Qt does. `compressionLevel` is from 0 (none) to 9 (the most), or -1 for zlib's default. */
export function qCompress(data: Bytes, compressionLevel = -1): Buffer {
  const bytes = toBuffer(data);
  checkInteger('compressionLevel', compressionLevel, -1, 9);
  const header = Buffer.alloc(HEADER_SIZE);
  if (bytes.length === 0) return header;
  header.writeUInt32BE(Math.min(bytes.length, 0xffffffff));
  return Buffer.concat([header, process.getBuiltinModule('node:zlib').deflateSync(bytes, { level: compressionLevel })]);
}

/** The original, and how many bytes of `data` it took. Throws if they are damaged or hold more than `maxSize`. */
export function inflate(data: Buffer, maxSize = DEFAULT_ALLOCATION_LIMIT): { bytes: Buffer; used: number } {
  if (data.length === HEADER_SIZE && data.readUInt32BE() === 0) return { bytes: Buffer.alloc(0), used: HEADER_SIZE };
  const options = { info: true, maxOutputLength: Math.min(maxSize, constants.MAX_LENGTH) };
  try {
    const result: unknown = process.getBuiltinModule('node:zlib').inflateSync(data.subarray(HEADER_SIZE), options);
    const { buffer, engine } = result as { buffer: Buffer; engine: { bytesWritten: number } };
    return { bytes: buffer, used: HEADER_SIZE + engine.bytesWritten };
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const isTooLarge = code === 'ERR_BUFFER_TOO_LARGE';
    throw new RangeError(
      isTooLarge ? `The data holds more than the limit of ${maxSize} bytes` : `The data is corrupt: ${message}`,
      { cause },
    );
  }
}

/**
 * The reverse of `qCompress`. It stops at `maxSize` bytes, 256 MiB by default, and ignores the size that the data
 * states. As in Qt, data that is corrupt or too large gives a warning and an empty result.
 */
export function qUncompress(data: Bytes, maxSize: number = DEFAULT_ALLOCATION_LIMIT): Buffer {
  const bytes = toBuffer(data);
  if (maxSize !== Infinity) checkInteger('maxSize', maxSize, 1);
  try {
    return inflate(bytes, maxSize).bytes;
  } catch (error) {
    qWarning('qUncompress', (error as RangeError).message);
    return Buffer.alloc(0);
  }
}
