import type { Bytes } from '../core/checks.js';
import { QIODevice } from '../io/qiodevice.js';
import { toSecretBuffer } from '../values/secrets.js';
import { checkReadable, readAt, readToEnd, type BodySource } from './body-source.js';
import { MultiPartDevice } from './multipart/multipart-device.js';
import { NetworkError, ReplyError } from './network-errors.js';

/** What a request sends: bytes, a string as UTF-8, or what is left to read of an open device. */
export type RequestBody = Bytes | QIODevice;

const PIECE_SIZE = 256 * 1024;

/** A request's body, which can be sent more than once. */
export class Upload {
  size: number;
  #source: BodySource;
  readonly #start: number = 0;

  constructor(body: RequestBody) {
    if (body instanceof QIODevice) {
      checkReadable(body);
      this.#source = body;
      this.#start = body.pos();
      this.size = body.bytesAvailable();
    } else {
      this.#source = typeof body === 'string' ? Buffer.from(body) : Buffer.from(toSecretBuffer('data', body));
      this.size = this.#source.length;
    }
  }

  /** Reads sequential devices to their end, since the size must be known first. */
  async prepare(signal: AbortSignal): Promise<void> {
    const source = this.#source;
    if (source instanceof MultiPartDevice) {
      await source.prepare(signal);
      this.size = source.size() - this.#start;
    } else if (source instanceof QIODevice && source.isSequential()) {
      this.#source = await readToEnd(source, signal);
      this.size = this.#source.length;
    }
  }

  /** The whole body, each piece read when it is asked for. */
  *pieces(): Generator<Buffer> {
    for (let offset = 0; offset < this.size;) {
      const piece = readAt(this.#source, this.#start + offset, Math.min(PIECE_SIZE, this.size - offset));
      if (!piece) throw new ReplyError(NetworkError.ContentReSendError, 'The device to upload has ended early');
      offset += piece.length;
      yield piece;
    }
  }
}
