import type { Transform } from 'node:stream';
import { NetworkError, ReplyError } from './network-errors.js';

export const ACCEPTED_ENCODINGS = 'gzip, deflate';

/** Qt's test for a decompression bomb: past the request's threshold, more than this ratio. */
const MAX_RATIO = 40;

export function canDecode(encoding: string): boolean {
  return /^(gzip|x-gzip|deflate)$/i.test(encoding);
}

/** Decompresses a body as it is asked for. Throws if that is corrupt or cut short. `uncheckedSize` may be -1, for any. */
export async function* decode(
  body: AsyncIterable<Buffer>,
  encoding: string,
  uncheckedSize: number,
): AsyncGenerator<Buffer> {
  const pieces = body[Symbol.asyncIterator]();
  const first = await pieces.next();
  if (first.done) return;
  const decoder = decoderFor(encoding, first.value);
  let inputError: unknown;
  let taken = 0;
  let given = 0;
  const feed = async (): Promise<void> => {
    for (let next: IteratorResult<Buffer> = first; !next.done && !decoder.destroyed; next = await pieces.next()) {
      const piece = next.value;
      taken += piece.length;
      await new Promise((resolve) => decoder.write(piece, resolve));
    }
    decoder.end();
  };
  feed().catch((error: unknown) => decoder.destroy((inputError = error) as Error));
  try {
    for await (const piece of decoder as AsyncIterable<Buffer>) {
      given += piece.length;
      if (uncheckedSize !== -1 && given > uncheckedSize && given > MAX_RATIO * taken)
        throw new Error(`the content is over ${MAX_RATIO} times its compressed size`);
      yield piece;
    }
  } catch (error) {
    if (error === inputError) throw error;
    throw new ReplyError(NetworkError.UnknownContentError, `Decompression failed: ${(error as Error).message}`);
  }
}

/** Some servers send `deflate` without zlib's header, whose first byte names method 8. */
function decoderFor(encoding: string, start: Buffer): Transform {
  const zlib = process.getBuiltinModule('node:zlib');
  const isBare = encoding.toLowerCase() === 'deflate' && (start.readUInt8(0) & 0x0f) !== 8;
  return isBare ? zlib.createInflateRaw() : zlib.createUnzip();
}
