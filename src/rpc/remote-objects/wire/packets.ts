// A packet is its size, its type, the name of an object, and a body.
import { kReader } from '../../../core/internal.js';
import { BudgetExceeded, endBudget, Reader, startBudget, Status } from '../../../datastream/wire.js';
import type { Codec, TypeNames, Writer } from '../../../datastream/wire.js';
import { refusedAt } from '../../../datastream/wire.js';
import { quoted, QxtRPCError, tooLarge } from '../../errors.js';
import { borrowFrameBuffer, returnFrameBuffer } from '../../frame-buffer.js';
import { allocationLimit, type Limits } from '../../limits.js';
import type { Link } from '../../link.js';
import type { Dialect } from './dialect.js';

export const Packet = {
  Handshake: 1,
  Init: 2,
  InitDynamic: 3,
  AddObject: 4,
  RemoveObject: 5,
  Invoke: 6,
  InvokeReply: 7,
  PropertyChange: 8,
  ObjectList: 9,
  Ping: 10,
  Pong: 11,
} as const;

/** What an Invoke packet asks for. The numbers are `QMetaObject::Call`'s. */
export const Call = { Method: 0, WriteProperty: 2 } as const;

/** In place of a serial number or a property's index. */
export const NONE = -1;

/** An Invoke packet ends with the serial number and a property's index. */
const INVOKE_TAIL = 8;

/** Gives what `endPacket` needs. Only an object list has no name. */
export function beginPacket(writer: Writer, type: number, name: string | null): number {
  const start = writer.reserve(4);
  writer.int16(type);
  if (name !== null) writer.string(name);
  return start;
}

export function endPacket(writer: Writer, start: number): void {
  writer.view.setUint32(start, writer.pos - start - 4, writer.format.littleEndian);
}

export function writePacket(writer: Writer, type: number, name: string | null, writeBody?: () => void): void {
  const start = beginPacket(writer, type, name);
  writeBody?.();
  endPacket(writer, start);
}

/** A signal, a method, or the writing of a property. */
export interface Invocable {
  readonly name: string;
  readonly call: number;
  readonly index: number;
  readonly codecs: readonly Codec[];
}

/** Throws TypeError or RangeError for a wrong argument. */
export function writeInvoke(
  writer: Writer,
  objectName: string,
  { name, call, index, codecs }: Invocable,
  args: readonly unknown[],
  serial = NONE,
  propertyIndex = NONE,
): void {
  if (args.length !== codecs.length) {
    throw new TypeError(`${quoted(name)} takes ${codecs.length} arguments, not ${args.length}`);
  }
  const start = beginPacket(writer, Packet.Invoke, objectName);
  writer.int32(call);
  writer.int32(index);
  writer.int32(args.length);
  let i = 0;
  try {
    for (const codec of codecs) {
      codec.write(writer, args[i]);
      i++;
    }
  } catch (error) {
    throw refusedAt(`argument ${i + 1} of ${quoted(name)}`, error);
  }
  writer.int32(serial);
  writer.int32(propertyIndex);
  endPacket(writer, start);
}

/** Sends what `write` writes, or nothing if that throws. Call `limits.dropSlowLinks()` afterwards. */
export function sendPackets(limits: Limits, link: Link, dialect: Dialect, write: (writer: Writer) => void): void {
  const buffer = borrowFrameBuffer();
  try {
    buffer.format = dialect.format;
    write(buffer);
    if (link.isOpen) limits.write(link, buffer.frame());
  } finally {
    returnFrameBuffer(buffer);
  }
}

export function malformed(reason: string): QxtRPCError {
  return new QxtRPCError('MalformedFrame', `${reason}. The other end may speak another protocol`);
}

/** Takes one packet apart. Whoever uses it reads all that is needed before any slot runs. */
class PacketReader extends Reader {
  type = 0;
  name = '';
  /** Where the packet ends. A reader that fails forgets that. */
  #end = 0;

  /** Takes the next packet off a link, and reads up to its body. False if it is not whole yet. */
  open(link: Link, { format }: Dialect, maxSize: number): boolean {
    const input = link.device[kReader];
    if (input.size < 4) return false;
    const { bytes, start } = input;
    const size = 4 + (format.littleEndian ? bytes.readUInt32LE(start) : bytes.readUInt32BE(start));
    if (size > maxSize) throw tooLarge(`A packet of ${size} bytes`, maxSize, '. Check the version of the protocol');
    if (input.size < size) return false;
    input.skip(size);
    this.format = format;
    this.reset(bytes, start + 4, (this.#end = start + size));
    this.type = this.uint16();
    this.name = this.type === Packet.ObjectList ? '' : this.key();
    this.checkWhole();
    return true;
  }

  /** Gives what takes the reader back to here, whatever it and the link have read in between. */
  mark(): () => void {
    const { format, name } = this;
    const rest = Buffer.from(this.bytes.subarray(this.pos, this.#end));
    return () => {
      this.format = format;
      this.name = name;
      this.reset(rest);
      this.#end = rest.length;
    };
  }

  /** Throws if a part that every such packet has was missing. */
  checkWhole(): void {
    if (this.failed()) throw malformed(`A packet cannot be read: ${this.errorString()}`);
  }

  /** Of an Invoke packet. It can be had even if the arguments before it cannot. */
  serial(): number {
    if (this.#end - this.pos < INVOKE_TAIL) throw malformed('A call is cut short');
    return this.view.getInt32(this.#end - INVOKE_TAIL, this.format.littleEndian);
  }

  /** Reads values under the limits of memory and time. Throws beyond those; other failures stay in the reader. */
  limited<T, Given>(types: TypeNames | null, read: (reader: Reader, given: Given) => T, given: Given): T {
    this.typeNames = types;
    this.allocationLimit = allocationLimit();
    startBudget(this.#end - this.origin);
    try {
      const result = read(this, given);
      if (this.status === Status.SizeLimitExceeded) throw new BudgetExceeded(this.errorString());
      return result;
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      throw new QxtRPCError('FrameTooLarge', `A packet for ${quoted(this.name)} is refused: ${error.message}`);
    } finally {
      endBudget();
      this.typeNames = null;
    }
  }
}

/** Reads the arguments of an Invoke packet, after their count. */
export function readArguments(reader: Reader, codecs: readonly Codec[]): unknown[] {
  const args = [];
  for (const codec of codecs) {
    args.push(codec.read(reader));
    if (!reader.failed()) continue;
    reader.blame(`argument ${args.length}`);
    break;
  }
  return args;
}

/** One serves all connections. */
export const packet = new PacketReader();
