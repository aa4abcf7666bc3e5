import { toBuffer, type Bytes } from '../core/checks.js';
import { QIODevice } from '../io/qiodevice.js';
import { NetworkError, ReplyError } from './network-errors.js';

/** What a request sends: bytes, a string as UTF-8, or what is left to read of an open device. */
export type RequestBody = Bytes | QIODevice;

const PIECE_SIZE = 64 * 1024;

/** A request's body, which can be sent more than once. */
export class Upload {
  size: number;
  #source: Buffer | QIODevice;
  readonly #start: number = 0;

  constructor(body: RequestBody) {
    if (body instanceof QIODevice) {
      if (!body.isReadable()) throw new TypeError('A device to upload must be open for reading');
      this.#source = body;
      this.#start = body.pos();
      this.size = body.bytesAvailable();
    } else {
      this.#source = typeof body === 'string' ? Buffer.from(body) : Buffer.from(toBuffer(body));
      this.size = this.#source.length;
    }
  }

  /** Reads a sequential device to its end, since the size must be known first. */
  async prepare(read: (device: QIODevice) => Promise<Buffer | null>): Promise<void> {
    const source = this.#source;
    if (!(source instanceof QIODevice) || !source.isSequential()) return;
    const pieces = [];
    for (let piece = await read(source); piece; piece = await read(source)) pieces.push(piece);
    this.#source = Buffer.concat(pieces);
    this.size = this.#source.length;
  }

  /** The next bytes from `offset` on, which is less than `size`. */
  pieceAt(offset: number): Buffer {
    const source = this.#source;
    const length = Math.min(PIECE_SIZE, this.size - offset);
    if (!(source instanceof QIODevice)) return source.subarray(offset, offset + length);
    const piece = source.isReadable() && source.seek(this.#start + offset) ? source.read(length) : null;
    if (piece?.length) return piece;
    throw new ReplyError(NetworkError.ContentReSendError, 'The device to upload has ended early');
  }
}
