import { getHeapStatistics } from 'node:v8';
import { DEFAULT_ALLOCATION_LIMIT, formatOf, Reader, readVariant, Status } from '../../datastream/wire.js';
import { endBudget, startBudget, BudgetExceeded, type MetaType, type VariantHeader } from '../../datastream/wire.js';
import { quoted, QxtRPCError } from '../errors.js';
import type { Framing } from './framing.js';

/** The heap that the values of one call may take. */
const ALLOCATION_LIMIT = Math.min(DEFAULT_ALLOCATION_LIMIT, Math.floor(getHeapStatistics().heap_size_limit / 8));

/** One version for each layout that a peer may be using, the likeliest first. */
const LIKELY_VERSIONS = [19, 12, 20, 13, 11, 7];
/** Larger frames are not decoded again to find their version. */
const LARGEST_PROBED = 64 * 1024;

function invalidVariantSize(version: number): number {
  return version < 8 ? 8 : version < 13 ? 9 : 5;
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
  readonly #header: VariantHeader = { type: null };

  constructor() {
    this.reader.allocationLimit = ALLOCATION_LIMIT;
  }

  /** False for a frame that holds no call. Throws for one that is malformed or has only part of a name. */
  open(framing: Framing, bytes: Buffer, start: number, size: number): boolean {
    const { reader } = this;
    reader.format = framing.format;
    framing.open(reader, bytes, start, size);
    if (reader.pos === reader.end) return false;
    this.nameAt = reader.pos;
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

  /** How many arguments the open frame says that it has. */
  announcedCount(): number {
    const { bytes, pos, end } = this.reader;
    return pos < end ? (bytes[pos] ?? 0) : 0;
  }

  /**
   * Puts the arguments into `values` from `at` on, as QVariants or as plain values. If one is bad, it puts only those
   * before it, and gives the reason. Throws if they would take too much memory or time.
   */
  readArguments(framing: Framing, isPlain: boolean, values: unknown[], at = 0): string | null {
    startBudget(this.reader.end - this.nameAt);
    try {
      return this.#readArguments(framing, isPlain, values, at);
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      throw new QxtRPCError('FrameTooLarge', `The arguments of ${quoted(this.name())} are refused: ${error.message}`);
    } finally {
      endBudget();
    }
  }

  /** Lets go of the bytes. */
  release(): void {
    this.reader.reset();
  }

  #readArguments(framing: Framing, isPlain: boolean, values: unknown[], at: number): string | null {
    const { reader, types } = this;
    const { end } = reader;
    reader.plain = isPlain;
    const count = (this.count = reader.uint8());
    const start = reader.pos;
    let index = 0;
    for (; index < count; index++) {
      const value = readVariant(reader, this.#header);
      if (reader.failed()) break;
      types[index] = this.#header.type;
      values[at + index] = value;
    }
    if (reader.failed()) return this.#explainFailure(framing, index, start, end);

    // Whatever follows is ignored, unless it shows that the values were misread.
    const rest = end - reader.pos;
    const fillers = framing.fillerCount(count);
    if (rest === 5 * fillers || rest === 9 * fillers || rest <= 1 || fillers === 0) return null;
    const version = this.#guessVersion(framing, start, end);
    if (version === null || rest === fillers * invalidVariantSize(version)) return null;
    return `The arguments of ${quoted(this.name())} end in the wrong place. ${versionHint(framing, version)}`;
  }

  #explainFailure(framing: Framing, index: number, start: number, end: number): string {
    const { reader } = this;
    const reason = `Argument ${index + 1} of ${quoted(this.name())} cannot be read: ${reader.errorString()}`;
    if (reader.status === Status.SizeLimitExceeded) throw new QxtRPCError('FrameTooLarge', reason);
    return `${reason}. ${versionHint(framing, this.#guessVersion(framing, start, end))}`;
  }

  /** Another version at which the arguments and their filler take up exactly the frame. */
  #guessVersion(framing: Framing, start: number, end: number): number | null {
    if (end - start > LARGEST_PROBED) return null;
    const fillers = framing.fillerCount(this.count);
    const probe = new Reader();
    probe.allocationLimit = ALLOCATION_LIMIT;
    for (const version of LIKELY_VERSIONS) {
      if (version === framing.format.version) continue;
      probe.format = formatOf(version);
      probe.reset(this.reader.bytes, start, end);
      for (let i = 0; i < this.count && !probe.failed(); i++) readVariant(probe);
      const argumentsEnd = probe.pos;
      let isFiller = true;
      for (let i = 0; i < fillers && isFiller; i++) {
        readVariant(probe, this.#header);
        isFiller = this.#header.type === null;
      }
      const hasExactSize = end - argumentsEnd - fillers * invalidVariantSize(version) <= (fillers === 0 ? 1 : 0);
      if (!probe.failed() && isFiller && hasExactSize) return version;
    }
    return null;
  }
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
