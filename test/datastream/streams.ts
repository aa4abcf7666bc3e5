import { readFileSync } from 'node:fs';
import { QDataStream, QIODevice } from 'qtnet/datastream';

export interface Settings {
  version?: number;
  byteOrder?: string;
  precision?: string;
}

export function readLines<T>(path: string) {
  const text = readFileSync(new URL(path, import.meta.url), 'utf8');
  return text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as T);
}

export function configure(stream: QDataStream, { version = 20, byteOrder, precision }: Settings = {}) {
  stream.setVersion(version);
  if (byteOrder === 'little') stream.setByteOrder(QDataStream.LittleEndian);
  if (precision === 'single') stream.setFloatingPointPrecision(QDataStream.SinglePrecision);
  return stream;
}

export function encode(type: string, value: unknown, settings?: Settings) {
  return configure(new QDataStream(), settings).write(type, value).toBuffer();
}

/** A stream over bytes, or over hex in which spaces are ignored. */
export function over(data: string | Buffer, settings?: Settings) {
  const bytes = typeof data === 'string' ? Buffer.from(data.replaceAll(' ', ''), 'hex') : data;
  return configure(new QDataStream(bytes), settings);
}

/** A sequential device that gives what it was fed. */
export class Pipe extends QIODevice {
  #waiting = Buffer.alloc(0);

  constructor() {
    super();
    this.open(QIODevice.ReadOnly);
  }

  feed(bytes: Buffer) {
    this.#waiting = Buffer.concat([this.#waiting, bytes]);
  }

  override isSequential() {
    return true;
  }

  override bytesAvailable() {
    return super.bytesAvailable() + this.#waiting.length;
  }

  protected override readData(target: Buffer) {
    const count = this.#waiting.copy(target);
    this.#waiting = this.#waiting.subarray(count);
    return count;
  }

  protected override writeData() {
    return -1;
  }
}

/** Feeds `bytes` in pieces to the usual slot, with a new stream each time. Gives what its committed attempts read. */
export function drip<T>(bytes: Buffer, piece: number, read: (stream: QDataStream) => T, settings?: Settings) {
  const pipe = new Pipe();
  const results: T[] = [];
  for (let at = 0; at < bytes.length; at += piece) {
    pipe.feed(bytes.subarray(at, at + piece));
    while (!pipe.atEnd()) {
      const stream = configure(new QDataStream(pipe), settings);
      stream.startTransaction();
      const result = read(stream);
      if (!stream.commitTransaction()) break;
      results.push(result);
    }
  }
  return results;
}
