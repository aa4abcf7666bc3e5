import { formatOf, LIKELY_VERSIONS, Reader, Status } from '../../datastream/wire.js';
import { readVariant, Writer, writeVariant, type QVariant } from '../../datastream/wire.js';
import { endBudget, startBudget, BudgetExceeded, type MetaType, type VariantHeader } from '../../datastream/wire.js';
import { quoted, QxtRPCError } from '../errors.js';
import { allocationLimit } from '../limits.js';
import type { Envelope } from './envelope.js';
import type { Framing } from './framing.js';

/** Larger frames are not decoded again to find their version. */
const LARGEST_PROBED = 64 * 1024;

function invalidVariantSize(version: number): number {
  return version < 8 ? 8 : version < 13 ? 9 : 5;
}

/** What a frame holds if it is read at one version. */
export interface Probe {
  readonly version: number;
  readonly args: readonly QVariant[];
  /** What cannot be read, and where. Null if arguments and filler are all there is. */
  readonly fault: string | null;
  /** Whether that is a type without a codec. */
  readonly lacksType: boolean;
  /** The offset at which the arguments end or fail. */
  readonly reach: number;
  /** Whether it has no fault, and as much filler as libqxt writes. */
  readonly hasUsualFiller: boolean;
}

/** Takes the body of a frame apart: a name, a count, and that many variants. */
class FrameReader {
  readonly reader = new Reader();
  /** Where the name's length stands in the reader's bytes. */
  nameAt = 0;
  nameSize = 0;
  /** The types of the arguments that were read last. */
  readonly types: (MetaType | null)[] = [];
  count = 0;
  /** Where the frame ends. A reader that fails forgets that. */
  #end = 0;
  readonly #header: VariantHeader = { type: null };

  /** False for a frame that holds no call. Throws for one that is malformed or has only part of a name. */
  open(framing: Framing, bytes: Buffer, start: number, size: number): boolean {
    const { reader } = this;
    reader.format = framing.format;
    reader.allocationLimit = allocationLimit();
    framing.open(reader, bytes, start, size);
    if (reader.pos === reader.end) return false;
    this.nameAt = reader.pos;
    this.#end = reader.end;
    const length = reader.int32();
    const nameSize = length === -1 ? 0 : length >>> 0;
    if (nameSize % 2 === 1) throw malformed(`The name of a call has an odd length of ${nameSize} bytes`);
    if (reader.failed() || !reader.has(nameSize)) {
      throw new QxtRPCError('TruncatedFrame', `A frame ends inside its name. ${CHECK_FRAMING}`);
    }
    this.nameSize = nameSize;
    reader.pos += nameSize;
    if (nameSize === 0 && reader.uint8() > 0) throw malformed('A call has arguments but no name');
    return nameSize > 0;
  }

  name(): string {
    const start = this.nameAt + 4;
    return Buffer.from(this.reader.bytes.subarray(start, start + this.nameSize))
      .swap16()
      .toString('utf16le');
  }

  /**
   * Adds the arguments to `variants`. If one is bad, it adds only those before it, and gives the reason. Throws if they
   * would take too much memory or time.
   */
  readVariants(framing: Framing, variants: QVariant[]): string | null {
    this.reader.plain = false;
    return this.#readInBudget(framing, variants, 0);
  }

  /**
   * Gives what a slot takes: the client id if there is one, then the arguments, or the items of `envelope`, as plain
   * values. If one is bad, it gives the reason instead. Throws as `readVariants` does.
   */
  readPlain(framing: Framing, clientId: number | null, envelope?: Envelope): unknown[] | string {
    const { bytes, pos, end } = this.reader;
    const count = envelope?.itemCount ?? (pos < end ? (bytes[pos] ?? 0) : 0);
    const at = clientId === null ? 0 : 1;
    const values = new Array<unknown>(at + count);
    if (at > 0) values[0] = clientId;
    this.reader.plain = true;
    return this.#readInBudget(framing, values, at, envelope) ?? values;
  }

  /** Reads the open frame at a version that is only a guess. Throws if that takes too much time. */
  probe(framing: Framing, version: number): Probe {
    startBudget(this.#end - this.nameAt);
    try {
      return this.#probe(framing, version);
    } catch (error) {
      throw this.#overBudget(error);
    } finally {
      endBudget();
    }
  }

  /** Lets go of the bytes. */
  release(): void {
    this.reader.reset();
  }

  #overBudget(error: unknown): unknown {
    if (!(error instanceof BudgetExceeded)) return error;
    return new QxtRPCError('FrameTooLarge', `The arguments of ${quoted(this.name())} are refused: ${error.message}`);
  }

  #readInBudget(framing: Framing, values: unknown[], at: number, envelope?: Envelope): string | null {
    startBudget(this.reader.end - this.nameAt);
    try {
      return this.#readArguments(framing, values, at, envelope);
    } catch (error) {
      throw this.#overBudget(error);
    } finally {
      endBudget();
    }
  }

  #readArguments(framing: Framing, values: unknown[], at: number, envelope?: Envelope): string | null {
    const { reader, types } = this;
    const { end } = reader;
    const count = (this.count = reader.uint8());
    if (envelope) {
      this.count = envelope.itemCount;
      reader.pos = envelope.itemsAt;
      reader.enter();
    }
    let index = 0;
    for (; index < this.count; index++) {
      const value = readVariant(reader, this.#header);
      if (reader.failed()) break;
      types[index] = this.#header.type;
      values[at + index] = value;
    }
    if (reader.failed()) {
      if (envelope) reader.blame(`[${index}]`);
      return this.#explainFailure(framing, envelope ? count - 1 : index);
    }

    // Whatever follows is ignored, unless it shows that the values were misread.
    const rest = end - reader.pos;
    const fillers = framing.fillerCount(count);
    if (rest === 5 * fillers || rest === 9 * fillers || rest <= 1 || fillers === 0) return null;
    const version = this.#guessVersion(framing);
    if (version === null || rest === fillers * invalidVariantSize(version)) return null;
    return `The arguments of ${quoted(this.name())} end in the wrong place. ${versionHint(framing, version)}`;
  }

  #explainFailure(framing: Framing, index: number): string {
    const { reader } = this;
    const reason = this.#cannotRead(index, reader);
    if (reader.status === Status.SizeLimitExceeded) throw new QxtRPCError('FrameTooLarge', reason);
    const guess = this.#guessVersion(framing);
    return reader.lacksType && guess === null ? reason : `${reason}. ${versionHint(framing, guess)}`;
  }

  /** Another version at which the arguments and their filler take up exactly the frame. */
  #guessVersion(framing: Framing): number | null {
    if (this.#end - this.#countAt() > LARGEST_PROBED) return null;
    const others = LIKELY_VERSIONS.filter((version) => version !== framing.format.version);
    return others.find((version) => this.#probe(framing, version).hasUsualFiller) ?? null;
  }

  #countAt(): number {
    return this.nameAt + 4 + this.nameSize;
  }

  #probe(framing: Framing, version: number): Probe {
    const reader = new Reader(formatOf(version));
    reader.allocationLimit = allocationLimit();
    reader.moveTo(this.reader.bytes, this.#countAt(), this.#end, this.#countAt() - this.reader.origin);
    const count = reader.uint8();
    const args: QVariant[] = [];
    while (args.length < count && !reader.failed()) args.push(readVariant(reader) as QVariant);
    if (reader.failed()) {
      const { lacksType, failedAt } = reader;
      const fault = this.#cannotRead(args.length - 1, reader);
      return { version, args: [], fault, lacksType, reach: failedAt, hasUsualFiller: false };
    }
    const reach = reader.offset();
    const fillers = skipFiller(reader);
    const usual = framing.fillerCount(count);
    // A line without filler may end in a spare byte.
    const isWhole = reader.end - reader.pos <= Number(fillers === 0 && usual === 0 && framing.usesDigit);
    const rest = `${reader.end - reader.pos} bytes after the arguments of ${quoted(this.name())} cannot be read`;
    const fault = isWhole ? null : `${rest} (at offset ${reader.offset()})`;
    return { version, args, fault, lacksType: false, reach, hasUsualFiller: isWhole && fillers === usual };
  }

  #cannotRead(index: number, reader: Reader): string {
    return `Argument ${Math.max(0, index) + 1} of ${quoted(this.name())} cannot be read: ${reader.errorString()}`;
  }
}

/** Steps over invalid variants, and counts them. */
function skipFiller(reader: Reader): number {
  const writer = new Writer(reader.format);
  writeVariant(writer, null);
  const size = writer.pos;
  let count = 0;
  while (reader.has(size) && reader.bytes.compare(writer.bytes, 0, size, reader.pos, reader.pos + size) === 0) {
    reader.pos += size;
    count++;
  }
  return count;
}

const CHECK_FRAMING = 'The other end may use another framing or protocol';

function malformed(reason: string): QxtRPCError {
  return new QxtRPCError('MalformedFrame', `${reason}. ${CHECK_FRAMING}`);
}

function versionHint({ format }: Framing, guess: number | null): string {
  if (guess === null) return `Check that the other end uses stream version ${format.version}`;
  return `The other end probably uses stream version ${guess}, not ${format.version}`;
}

/** One serves all connections: a frame is read to its end before any slot runs. */
export const frameReader = new FrameReader();
