import { Duplex } from 'node:stream';
import { inMicrotask } from '../core/event-loop.js';
import { kTransport } from '../core/internal.js';
import { once } from '../core/once.js';
import type { Connection } from '../core/signal.js';
import { readChunk } from './chunks.js';
import { drained } from './device-promises.js';
import type { Device } from './device.js';
import { ReadQueue } from './read-queue.js';

/** A write is done once the device has no more than this left to send. */
const WRITE_BACKLOG = 64 * 1024;

type Callback = (error?: Error | null) => void;

/** A QIODevice seen as a Node stream. The class is made on first use, because `node:stream` is slow to load. */
export const deviceStreamClass = once(defineDeviceStream);

function defineDeviceStream(): new (device: Device) => Duplex {
  return class DeviceStream extends Duplex {
    readonly #device: Device;
    readonly #connections: Connection[];
    readonly #onChunk = (chunk: Buffer | null): void => {
      this.push(chunk);
      // As a net.Socket does: a stream that nobody reads still ends.
      if (chunk === null) this.read(0);
    };
    readonly #onFailure = (error: unknown): void => void this.destroy(error as Error);

    constructor(device: Device) {
      if (!device.isOpen()) throw new TypeError('toDuplex needs an open device: call open or connectToHost first');
      // Duplex honours `readable` and `writable`, although its typings leave them out.
      const sides = { readable: device.isReadable(), writable: device.isWritable(), allowHalfOpen: true };
      super(sides);
      this.#device = device;
      const transport = device[kTransport];
      transport?.behaveAsStream();
      const signals = [device.aboutToClose, device.destroyed, ...(transport?.statusSignals() ?? [])];
      this.#connections = signals.map((signal) => signal.connect(() => inMicrotask(() => this.#followDevice())));
      ReadQueue.of(device).hold();
    }

    override _read(): void {
      readChunk(this.#device).then(this.#onChunk, this.#onFailure);
    }

    override _write(chunk: Buffer, _encoding: BufferEncoding, done: Callback): void {
      const device = this.#device;
      for (let sent = 0; sent < chunk.length;) {
        const count = device.write(sent === 0 ? chunk : chunk.subarray(sent));
        if (count <= 0)
          return done(device[kTransport]?.failure() ?? new Error(`Cannot write: ${device.errorString()}`));
        sent += count;
      }
      if (device.bytesToWrite() <= WRITE_BACKLOG) done();
      else drained(device, WRITE_BACKLOG).then(() => done(), done);
    }

    override _final(done: Callback): void {
      drained(this.#device, 0).then(() => {
        this.#device[kTransport]?.endWrites();
        done();
      }, done);
    }

    override _destroy(error: Error | null, done: Callback): void {
      for (const connection of this.#connections) connection.disconnect();
      ReadQueue.of(this.#device).release();
      const transport = this.#device[kTransport];
      if (transport && (error || !this.writableFinished)) transport.abort();
      else this.#device.close();
      done(error);
    }

    /** Once the device is closed, the stream gives up what it has read and then ends. */
    #followDevice(): void {
      const transport = this.#device[kTransport];
      if (this.destroyed || !(transport?.isClosed() ?? !this.#device.isOpen())) return;
      const failure = transport?.failure();
      if (failure && this.#device.bytesAvailable() === 0) this.destroy(failure);
      else if (!this.readable) this.#endWritable();
      else this.once('end', () => this.#endWritable()).read(0);
    }

    #endWritable(): void {
      if (this.writable) this.end();
    }
  };
}
