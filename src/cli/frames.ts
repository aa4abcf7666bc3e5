// Reads RPC frames whose framing and stream version may be unknown. It needs no addon.
import type { QVariant } from '../datastream/values/qvariant.js';
import { LIKELY_VERSIONS } from '../datastream/wire.js';
import { frameReader, type Probe } from '../rpc/qxt/frame-reader.js';
import {
  kFraming,
  QxtAbstractSignalSerializer,
  QxtDataStreamSignalSerializer,
  QxtLineSignalSerializer,
  type DeserializedData,
} from '../rpc/qxt/serializers.js';
import { toJson } from './notation.js';
import { describeDoubt, describeVersions } from './versions.js';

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

/** Those that explain the whole frame. Filler is optional, but where it is there it decides. */
function whole(probes: readonly Probe[]): Probe[] {
  const usual = probes.filter(({ hasUsualFiller }) => hasUsualFiller);
  return usual.length > 0 ? usual : probes.filter(({ fault }) => fault === null);
}

/** Why no version explains a frame: a type that one of them names, or else the fault of the one that gets furthest. */
function describeFault(probes: readonly Probe[]): string {
  const named = probes.find(({ lacksType }) => lacksType);
  if (named?.fault) return named.fault;
  const { fault, version } = probes.reduce((a, b) => (b.reach > a.reach ? b : a));
  return `${fault ?? ''}. No stream version explains the whole frame, and none gets further than ${version}`;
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

    const { size, name } = expected;
    const probes = this.#probe(data, size);
    const fitting = whole(probes);
    const [best] = fitting;
    const isGuessing = this.#givenVersion === undefined;
    if (!best) return isGuessing ? { size, name, args: [], rejection: describeFault(probes) } : expected;

    this.#hasReadCall = true;
    this.#fitting = this.#fitting.filter((version) => fitting.some((probe) => probe.version === version));
    if (!isGuessing) return expected;
    this.#version = best.version;
    if (!this.#hasWarned) this.#warnOfRivals(best, fitting);
    return { size, name, args: best.args };
  }

  /** The frame at the versions that have fitted so far or, if none of those explains it, at each version. */
  #probe(data: Buffer, size: number): Probe[] {
    const framing = serializerFor({ framing: this.#framing })[kFraming];
    const at = (version: number): Probe => frameReader.probe(framing, version);
    try {
      frameReader.open(framing, data, 0, size);
      const known = this.#fitting.map(at);
      if (whole(known).length > 0) return known;
      return [...known, ...LIKELY_VERSIONS.filter((version) => !this.#fitting.includes(version)).map(at)];
    } finally {
      frameReader.release();
    }
  }

  #warnOfRivals(used: Probe, fitting: readonly Probe[]): void {
    const valuesOf = ({ args }: Probe): string => JSON.stringify(toJson(args));
    const values = valuesOf(used);
    const rivals = fitting
      .filter((probe) => probe !== used && valuesOf(probe) !== values)
      .map(({ version }) => version);
    this.#hasWarned = rivals.length > 0;
    if (this.#hasWarned) this.#warn(describeDoubt(used.version, rivals));
  }
}
