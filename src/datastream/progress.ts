import type { ReadBuffer } from '../io/read-buffer.js';
import { isSameFormat, Status, type Format } from './format.js';
import type { Checkpoint, Decoder, Memo, Reader } from './reader.js';

/** Fewer bytes than this are simply decoded again. */
export const WORTH_REMEMBERING = 256;

/** A stretch of the record that was decoded: how the reader came to it, and how it left. */
class Stretch {
  readonly #name: string;
  readonly #isPlain: boolean;
  readonly #formatBefore: Format;
  #allocatedBefore: number;
  #format: Format;
  #end: number;
  #allocated = 0;

  constructor(reader: Reader, name: string) {
    this.#name = name;
    this.#isPlain = reader.plain;
    this.#format = this.#formatBefore = reader.format;
    this.#allocatedBefore = reader.allocated;
    this.#end = reader.offset();
  }

  /** Extends it to where the reader stands. */
  advance(reader: Reader): void {
    this.#end = reader.offset();
    this.#format = reader.format;
    this.#allocated = reader.allocated - this.#allocatedBefore;
  }

  /** Moves a reader that is about to decode the same thing to the end of it. False for anything else. */
  replay(reader: Reader, name: string): boolean {
    if (name !== this.#name || reader.plain !== this.#isPlain || !isSameFormat(reader.format, this.#formatBefore))
      return false;
    this.#allocatedBefore = reader.allocated;
    reader.pos = reader.origin + this.#end;
    reader.format = this.#format;
    reader.allocated += this.#allocated;
    return true;
  }
}

class OpenContainer extends Stretch implements Checkpoint {
  readonly items: unknown[] = [];

  constructor(
    reader: Reader,
    name: string,
    readonly finish: () => void,
  ) {
    super(reader, name);
  }
}

/** The read that ran out of bytes. Offsets count from the start of the transaction. */
export interface ShortRead {
  readonly decoder: Decoder;
  readonly offset: number;
  readonly format: Format;
}

/**
 * What the failed attempts at one transaction have decoded, so that the next attempt need only look at new bytes.
 *
 * It serves only while the short read is still short. The attempt that completes that read starts afresh, so its
 * values are new ones, whatever was done to those of earlier attempts.
 */
export class Progress implements Memo {
  readonly #shortRead: ShortRead;
  readonly #parts = new Map<number, { stretch: Stretch; value: unknown }>();
  readonly #containers = new Map<number, OpenContainer>();
  /** The transaction's bytes as they were last seen. A device never overwrites them, though it may move them. */
  #seen: Buffer;

  constructor(buffer: ReadBuffer, shortRead: ShortRead) {
    this.#shortRead = shortRead;
    this.#seen = heldBytes(buffer);
  }

  /** Notes the bytes that attempts may have looked at by now. False if there are no new ones. */
  update(buffer: ReadBuffer): boolean {
    if (buffer.retained === this.#seen.length) return false;
    this.#seen = heldBytes(buffer);
    return true;
  }

  /** Whether the device still starts with the same bytes. They are compared only when they have moved, which is seldom. */
  matches(buffer: ReadBuffer): boolean {
    const seen = this.#seen;
    if (buffer.retained < seen.length) return false;
    const { bytes, end, retained } = buffer;
    if (bytes.buffer === seen.buffer && bytes.byteOffset + end - retained === seen.byteOffset) return true;
    this.#seen = heldBytes(buffer).subarray(0, seen.length);
    return seen.equals(this.#seen);
  }

  /** Takes the short read further, and tells whether it still lacks bytes. The reader must be reset afterwards. */
  isStillShort(reader: Reader): boolean {
    reader.pos = reader.origin + this.#shortRead.offset;
    reader.format = this.#shortRead.format;
    this.#shortRead.decoder.read(reader);
    return reader.status === Status.ReadPastEnd;
  }

  part<T>(reader: Reader, decoder: Decoder<T>): T {
    const start = reader.offset();
    const known = reader.failed() ? undefined : this.#parts.get(start);
    if (known?.stretch.replay(reader, decoder.name)) return known.value as T;
    const stretch = new Stretch(reader, decoder.name);
    const value = decoder.read(reader);
    if (!reader.failed() && reader.offset() - start >= WORTH_REMEMBERING) {
      stretch.advance(reader);
      this.#parts.set(start, { stretch, value });
    }
    return value;
  }

  resume(reader: Reader, name: string): Checkpoint {
    const start = reader.offset();
    const known = this.#containers.get(start);
    if (known?.replay(reader, name)) return known;
    const container = new OpenContainer(reader, name, () => this.#containers.delete(start));
    this.#containers.set(start, container);
    return container;
  }
}

function heldBytes(buffer: ReadBuffer): Buffer {
  return buffer.bytes.subarray(buffer.end - buffer.retained, buffer.end);
}
