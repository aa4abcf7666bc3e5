// Reads RPC frames whose framing and stream version may be unknown. It needs no addon.
import type { QVariant } from '../datastream/values/qvariant.js';
import {
  QxtAbstractSignalSerializer,
  QxtDataStreamSignalSerializer,
  QxtLineSignalSerializer,
  type DeserializedData,
} from '../rpc/qxt/serializers.js';
import { toJson } from './notation.js';
import { describeDoubt, describeVersions, LIKELY_VERSIONS } from './versions.js';

/** How calls are put on the wire. */
export interface Dialect {
  readonly framing: 'length' | 'line';
  readonly version: number;
}

type Frame = DeserializedData<QVariant>;
type Serializer = QxtDataStreamSignalSerializer | QxtLineSignalSerializer;

const DEFAULT_VERSION = 19;
/** Enough of a frame to tell its framing. */
const TELLING_SIZE = 6;
const SHOWN_BYTES = 16;

const serializers = new Map<string, Serializer>();

/** libqxt's own serializer, by default that of 0.6 on Qt 5.15. */
export function serializerFor({ framing = 'length', version = DEFAULT_VERSION }: Partial<Dialect>): Serializer {
  const key = `${framing} ${version}`;
  const serializer =
    serializers.get(key) ?? new (framing === 'line' ? QxtLineSignalSerializer : QxtDataStreamSignalSerializer)(version);
  serializers.set(key, serializer);
  return serializer;
}

/** A name's length starts with two zero bytes. A line starts with it; the other framing has a size before it. */
function tellFraming(data: Buffer): Dialect['framing'] | undefined {
  const isNameStart = (offset: number): boolean => [0, 0xffff].includes(data.readUInt16BE(offset));
  if (data[0] === 0x0a && isNameStart(1) && data.readUInt32LE(0) !== 0x0a) return 'line';
  if (data.readUInt32BE(0) === 0 || isNameStart(4)) return 'length';
  return isNameStart(0) ? 'line' : undefined;
}

/** Whether libqxt would have written a frame of this size, filler included. Its last line may lack our spare byte. */
function hasUsualSize(serializer: Serializer, { name, args, size }: Frame): boolean {
  try {
    return [size, size + 1].includes(serializer.serialize(name, args).length);
  } catch {
    return false;
  }
}

/** Follows one stream of frames, so unlike other serializers it serves one connection only. */
export class GuessingSerializer extends QxtAbstractSignalSerializer {
  /** The bytes of a frame that has begun but is not whole. */
  unfinished = 0;
  readonly #givenVersion: number | undefined;
  readonly #warn: (message: string) => void;
  #framing: Dialect['framing'] | undefined;
  #version: number | undefined;
  /** The versions that fit every call so far. */
  #fitting = LIKELY_VERSIONS;
  #hasReadCall = false;
  #hasWarned = false;

  /** It guesses what `given` leaves open, and warns once if that makes a difference to a value. */
  constructor(given: Partial<Dialect>, warn: (message: string) => void) {
    super();
    this.#framing = given.framing;
    this.#version = this.#givenVersion = given.version;
    this.#warn = warn;
  }

  /** What the calls so far have shown. */
  describe(): string {
    const isKnown = this.#hasReadCall && this.#fitting.length > 0;
    const versions = isKnown ? describeVersions(this.#fitting) : 'but no one stream version';
    return `${this.#framing ?? 'unknown'} framing, ${versions}`;
  }

  serialize(name: string, args: readonly QVariant[]): Uint8Array {
    return serializerFor({ framing: this.#framing, version: this.#version }).serialize(name, args);
  }

  canDeserialize(data: Buffer): boolean {
    this.unfinished = data.length;
    if (!this.#framing && data.length < TELLING_SIZE) return false;
    this.#framing ??= tellFraming(data);
    return !this.#framing || serializerFor({ framing: this.#framing }).canDeserialize(data);
  }

  deserialize(data: Buffer): Frame {
    this.unfinished = 0;
    if (!this.#framing) {
      const start = data.toString('hex', 0, SHOWN_BYTES);
      return QxtAbstractSignalSerializer.ProtocolError(`No RPC frame starts with the bytes ${start}`);
    }
    const expected = serializerFor({ framing: this.#framing, version: this.#version }).deserialize(data);
    if (expected.name === '') return expected;

    const results = this.#readAtEachVersion(data);
    if (results.size === 0) return expected;
    this.#hasReadCall = true;
    this.#fitting = this.#fitting.filter((version) => results.has(version));
    const candidates = this.#fitting.length > 0 ? this.#fitting : [...results.keys()];
    const version = (this.#version = this.#givenVersion ?? candidates[0] ?? DEFAULT_VERSION);
    const frame = this.#givenVersion === undefined ? (results.get(version) ?? expected) : expected;
    const isSettled = this.#givenVersion !== undefined || this.#hasWarned;
    if (!isSettled) this.#warnOfRivals(version, candidates, results);
    return frame;
  }

  /** The frame at each version that fits it. Filler is optional, but where it is there it decides. */
  #readAtEachVersion(data: Buffer): Map<number, Frame> {
    const readable = LIKELY_VERSIONS.flatMap((version) => {
      const serializer = serializerFor({ framing: this.#framing, version });
      const frame = serializer.deserialize(data);
      if (frame.rejection !== undefined || frame.protocolError !== undefined) return [];
      return [{ version, frame, isUsual: hasUsualSize(serializer, frame) }];
    });
    const usual = readable.filter(({ isUsual }) => isUsual);
    return new Map((usual.length > 0 ? usual : readable).map(({ version, frame }) => [version, frame]));
  }

  #warnOfRivals(used: number, candidates: readonly number[], results: Map<number, Frame>): void {
    const valuesAt = (version: number): string => JSON.stringify(toJson(results.get(version)?.args));
    const values = valuesAt(used);
    const rivals = candidates.filter((version) => version !== used && valuesAt(version) !== values);
    this.#hasWarned = rivals.length > 0;
    if (this.#hasWarned) this.#warn(describeDoubt(used, rivals));
  }
}
