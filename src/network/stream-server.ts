import { checkInteger, MAX_INT32 } from '../core/checks.js';
import type { TimeoutFlag } from '../core/deadline.js';
import type { AbortOptions } from '../core/emissions.js';
import { reportUncaught } from '../core/event-loop.js';
import { kFinalize, kLifecycle, Lifecycle } from '../core/internal.js';
import { qWarning } from '../core/messages.js';
import { QObject } from '../core/qobject.js';
import { signalWait } from '../core/signal-wait.js';
import type { Signal } from '../core/signal.js';
import { SocketState, type SocketError } from '../engine/socket-types.js';
import type { Acceptor } from './acceptor.js';

/** @internal */
export const kAcceptor = Symbol('acceptor');

/** What QTcpServer and QLocalServer share. */
export abstract class StreamServer extends QObject {
  /** @internal */
  abstract readonly [kAcceptor]: Acceptor<QObject>;

  abstract get newConnection(): Signal;

  abstract waitForNewConnection(msecs?: number, result?: TimeoutFlag): boolean;

  abstract close(): void;

  /** Whether the server is listening. */
  isListening(): boolean {
    return this[kAcceptor].engine?.state === SocketState.ListeningState;
  }

  /** The last error; `UnknownSocketError` if there was none. */
  serverError(): SocketError {
    return this[kAcceptor].failure.code;
  }

  /** A description of the last error. */
  errorString(): string {
    return this[kAcceptor].failure.text;
  }

  /** The listening descriptor, or -1. */
  socketDescriptor(): number {
    const { engine } = this[kAcceptor];
    if (engine) engine.isShared = true;
    return engine?.descriptor ?? -1;
  }

  /** Whether a socket is queued for `nextPendingConnection`. */
  hasPendingConnections(): boolean {
    return this[kAcceptor].pending.length > 0;
  }

  /**
   * How many accepted sockets may be queued for `nextPendingConnection`; 30 by default. Further clients wait in the
   * operating system's backlog.
   */
  maxPendingConnections(): number {
    return this[kAcceptor].maxPending;
  }

  /** Sets `maxPendingConnections()`. */
  setMaxPendingConnections(count: number): void {
    checkInteger('count', count, 0);
    this[kAcceptor].maxPending = count;
  }

  /** How many clients may wait in the operating system's backlog, before the server accepts them; 50 by default. */
  listenBacklogSize(): number {
    return this[kAcceptor].backlog;
  }

  /** Sets the backlog for the next `listen`. */
  setListenBacklogSize(size: number): void {
    checkInteger('size', size, 0, MAX_INT32);
    this[kAcceptor].backlog = size;
  }

  /** Like `waitForNewConnection`, but returns a promise and does not block. */
  waitForNewConnectionAsync(msecs = 0, options?: AbortOptions): Promise<boolean> {
    return signalWait(options, (outcome) => {
      outcome.after(msecs, () => outcome.resolve(this.waitForNewConnection(0)));
      outcome.on(this.newConnection, () => outcome.resolve(true));
      outcome.on(this[kAcceptor].closed, () => outcome.resolve(false));
      if (!this.isListening()) outcome.resolve(false);
    });
  }

  /** Lets the listening server keep the process alive, as it does by default. */
  ref(): this {
    this[kAcceptor].setReferenced(true);
    return this;
  }

  /** Lets the process end although the server is listening. */
  unref(): this {
    this[kAcceptor].setReferenced(false);
    return this;
  }

  /** @internal */
  override [kFinalize](): void {
    try {
      this.close();
    } catch (error) {
      reportUncaught(error);
      this[kAcceptor].close();
    }
  }
}

/** @internal False, with a warning, for a server that is destroyed or listening. */
export function mayListen(server: StreamServer, caller: string): boolean {
  if (server[kLifecycle] !== Lifecycle.Alive) qWarning(caller, 'A destroyed server cannot be used again');
  else if (server.isListening()) qWarning(caller, 'Called when already listening');
  else return true;
  return false;
}
