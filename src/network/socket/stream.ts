import type { Duplex } from 'node:stream';
import { checkInteger, MAX_INT32 } from '../../core/checks.js';
import { Timeout } from '../../core/event-loop.js';
import { once } from '../../core/once.js';
import type { Connection } from '../../core/signal.js';
import { SocketOption } from '../../engine/socket-types.js';
import { deviceStreamClass } from '../../io/device-stream.js';
import type { QIODevice } from '../../io/qiodevice.js';

/** A TCP socket, or a local one, which has no options. */
interface Socket extends QIODevice {
  setSocketOption?(option: SocketOption, value: boolean): boolean;
  ref(): unknown;
  unref(): unknown;
}

/** A socket's stream. It has the members of a net.Socket that node:http calls without asking whether they exist. */
export const socketStreamClass = once(defineSocketStream);

function defineSocketStream(): new (socket: Socket) => Duplex {
  return class SocketStream extends deviceStreamClass() {
    /** The last argument of `setTimeout`. */
    timeout: number | undefined;
    readonly #socket: Socket;
    #timer: Timeout | undefined;
    #activity: Connection[] = [];

    constructor(socket: Socket) {
      super(socket);
      this.#socket = socket;
    }

    /** Emits `timeout` whenever no byte has moved for `msecs`; 0 turns that off. */
    setTimeout(msecs: number, listener?: () => void): this {
      const delay = Math.min(Math.ceil(msecs), MAX_INT32);
      checkInteger('msecs', delay, 0);
      this.timeout = msecs;
      this.#stopTimer();
      if (listener) this[delay === 0 ? 'off' : 'once']('timeout', listener);
      if (delay === 0 || this.destroyed) return this;
      const timer = (this.#timer = new Timeout(() => this.emit('timeout'), delay).unref());
      const refresh = (): void => void timer.refresh();
      this.#activity = [this.#socket.readyRead.connect(refresh), this.#socket.bytesWritten.connect(refresh)];
      return this;
    }

    setNoDelay(enabled = true): this {
      this.#socket.setSocketOption?.(SocketOption.LowDelayOption, enabled);
      return this;
    }

    /** The delay before the first probe stays the socket's own. */
    setKeepAlive(enabled = false): this {
      this.#socket.setSocketOption?.(SocketOption.KeepAliveOption, enabled);
      return this;
    }

    ref(): this {
      this.#socket.ref();
      return this;
    }

    unref(): this {
      this.#socket.unref();
      return this;
    }

    override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
      this.#stopTimer();
      super._destroy(error, done);
    }

    #stopTimer(): void {
      this.#timer?.cancel();
      for (const connection of this.#activity.splice(0)) connection.disconnect();
    }
  };
}
