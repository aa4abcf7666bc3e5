// Reading what is to be uploaded.
import { readChunk } from '../io/chunks.js';
import { QIODevice } from '../io/qiodevice.js';

export type BodySource = Buffer | QIODevice;

export function checkReadable(device: QIODevice): void {
  if (!device.isReadable()) throw new TypeError('A device to upload must be open for reading');
}

/** Up to `maxSize` bytes from `position` on, of a Buffer or a random-access device. Null if there are none. */
export function readAt(source: BodySource, position: number, maxSize: number): Buffer | null {
  if (!(source instanceof QIODevice)) return source.subarray(position, position + maxSize);
  if (!source.isReadable() || (source.pos() !== position && !source.seek(position))) return null;
  // The size that the server was told counts the carriage returns.
  const isText = source.isTextModeEnabled();
  source.setTextModeEnabled(false);
  const piece = source.read(maxSize);
  if (isText) source.setTextModeEnabled(true);
  return piece.length > 0 ? piece : null;
}

export async function readToEnd(device: QIODevice, signal: AbortSignal): Promise<Buffer> {
  const next = (): Promise<Buffer | null> => readChunk(device, { signal });
  const pieces = [];
  for (let piece = await next(); piece; piece = await next()) pieces.push(piece);
  return Buffer.concat(pieces);
}
