import { checkInteger, checkString, describe, toBuffer } from '../../core/checks.js';
import { NEWEST_VERSION, QT_4_0, Writer, type QVariant } from '../../datastream/wire.js';
import { ReadBuffer } from '../../io/read-buffer.js';
import { QxtRPCError } from '../errors.js';
import { frameReader } from './frame-reader.js';
import { LengthFraming, LineFraming, type Framing } from './framing.js';
import { Method } from './method.js';

/** `QDataStream.Qt_5_15`. */
const DEFAULT_VERSION = 19;

/** @internal */
export const kFraming = Symbol('framing');

/** What the first frame of some data holds. */
export interface DeserializedData<Argument = unknown> {
  /** How many bytes the frame takes. */
  readonly size: number;
  /** The name as it was on the wire; empty if the frame holds no call. */
  readonly name: string;
  /** QVariants, or bare values whose types are inferred. */
  readonly args: readonly Argument[];
  /** Why the frame is not delivered. The connection stays open. */
  readonly rejection?: string;
  /** Why the connection must be closed. */
  readonly protocolError?: string;
}

/**
 * Turns calls into bytes and back. One serializer serves many connections, so it must not keep state about any of them.
 */
export abstract class QxtAbstractSignalSerializer {
  /** The result for a frame of `size` bytes that holds no call. */
  static NoOp(size: number): DeserializedData<never> {
    return { size, name: '', args: [] };
  }

  /** The result that closes the connection. */
  static ProtocolError(reason = 'The serializer refused a frame'): DeserializedData<never> {
    return { size: 0, name: '', args: [], protocolError: reason };
  }

  /** Whether the frame held no call, and the connection goes on. */
  static isNoOp(data: DeserializedData): boolean {
    return data.name === '' && data.protocolError === undefined;
  }

  /** Whether the connection must be closed. */
  static isProtocolError(data: DeserializedData): boolean {
    return data.protocolError !== undefined;
  }

  /** Makes the frame of a call, with the name exactly as given. */
  abstract serialize(name: string, args: readonly QVariant[]): Uint8Array;

  /** Whether `data` starts with a whole frame. Do not keep `data` after returning. */
  abstract canDeserialize(data: Buffer): boolean;

  /** Reads the first frame of `data`. Do not keep `data` after returning. An exception counts as a protocol error. */
  abstract deserialize(data: Buffer): DeserializedData;
}

/** What libqxt's two formats share. */
export abstract class FramedSerializer extends QxtAbstractSignalSerializer {
  /** @internal */
  readonly [kFraming]: Framing;

  /** @internal */
  constructor(framing: Framing) {
    super();
    this[kFraming] = framing;
  }

  /** The QDataStream version of the arguments. */
  version(): number {
    return this[kFraming].format.version;
  }

  /**
   * Makes the frame of a call, with the name exactly as given. The Qt type of an argument that is not a QVariant is
   * inferred. Throws a RangeError for too many arguments.
   */
  serialize(name: string, args: readonly unknown[] = []): Buffer {
    checkString('name', name);
    if (!Array.isArray(args)) throw new TypeError(`args must be an array, not ${describe(args)}`);
    const writer = new Writer();
    this[kFraming].encode(writer, new Method(name), args);
    return writer.toBuffer();
  }

  /** Whether `data` starts with a whole frame, or with bytes that can never be a valid one. */
  canDeserialize(data: Uint8Array): boolean {
    const input = unread(data);
    try {
      return this[kFraming].measure(input, Infinity) > 0;
    } catch {
      return true;
    }
  }

  /** Reads the first frame of `data`. Until that is whole, the result is a no-op of size 0. */
  deserialize(data: Uint8Array): DeserializedData<QVariant> {
    const framing = this[kFraming];
    const input = unread(data);
    let size = 0;
    try {
      size = framing.measure(input, Infinity);
      if (size === 0 || !frameReader.open(framing, input.bytes, 0, size)) return QxtAbstractSignalSerializer.NoOp(size);
      const call = { size, name: frameReader.name(), args: [] };
      const rejection = frameReader.readVariants(framing, call.args);
      return rejection === null ? call : { ...call, rejection };
    } catch (error) {
      if (!(error instanceof QxtRPCError)) throw error;
      if (error.code === 'TruncatedFrame') return { size, name: '', args: [], rejection: error.message };
      return QxtAbstractSignalSerializer.ProtocolError(error.message);
    } finally {
      frameReader.release();
    }
  }
}

/** libqxt 0.6's format, and the default: each frame follows its size. Up to 8 arguments. */
export class QxtDataStreamSignalSerializer extends FramedSerializer {
  /** `version` is the other end's QDataStream version: 12 for Qt 4.8, 19 for Qt 5.15. */
  constructor(version: number = DEFAULT_VERSION) {
    checkInteger('version', version, QT_4_0, NEWEST_VERSION);
    super(LengthFraming.at(version));
  }
}

/** libqxt 0.2's format: each frame is an escaped line. Up to 9 arguments. */
export class QxtLineSignalSerializer extends FramedSerializer {
  /** `version` is the other end's QDataStream version: 12 for Qt 4.8, 19 for Qt 5.15. */
  constructor(version: number = DEFAULT_VERSION) {
    checkInteger('version', version, QT_4_0, NEWEST_VERSION);
    super(LineFraming.at(version));
  }
}

function unread(data: Uint8Array): ReadBuffer {
  const input = new ReadBuffer();
  input.adopt(toBuffer(data), 0);
  return input;
}
