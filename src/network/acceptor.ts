import type { Deadline } from '../core/deadline.js';
import { reportUncaught } from '../core/event-loop.js';
import { QObject } from '../core/qobject.js';
import { Signal } from '../core/signal.js';
import { READABLE } from '../engine/events.js';
import type { Failure } from '../engine/failures.js';
import { disownAccepted } from '../engine/native/native-engine.js';
import type { EngineReceiver, SocketEngine } from '../engine/socket-engine.js';
import { SocketError } from '../engine/socket-types.js';

/** How long a server that has run out of descriptors waits, if it is to try again by itself. */
export const RETRY_ACCEPT_MSECS = 100;

export const NO_FAILURE: Failure = { code: SocketError.UnknownSocketError, text: '' };

/** Blocks until `accept` gives true, which it is asked whenever a client seems to be waiting. Gives what `engine.wait` last did. */
export function waitToAccept(engine: SocketEngine, deadline: Deadline, accept: () => boolean): number {
  let ready = engine.wait(READABLE, deadline);
  while (ready > 0 && !accept()) ready = deadline.hasExpired() ? 0 : engine.wait(READABLE, deadline);
  return ready;
}

/** A server's listening engine, and its queue of accepted sockets. */
export class Acceptor<Socket extends QObject> implements EngineReceiver {
  readonly pending: Socket[] = [];
  readonly closed: Signal = new Signal(new QObject(), 'closed()');
  readonly onReadable: () => void;
  engine: SocketEngine | null = null;
  failure = NO_FAILURE;
  maxPending = 30;
  backlog = 50;
  #isReferenced = true;

  constructor(onClientWaiting: () => void) {
    this.onReadable = onClientWaiting;
  }

  /** Takes an engine that is listening. */
  start(engine: SocketEngine): void {
    this.engine?.close();
    this.engine = engine;
    engine.setReferenced(this.#isReferenced);
    engine.setReadNotification(true);
  }

  /** Also destroys the sockets that are still queued. */
  close(): void {
    const { engine } = this;
    this.engine = null;
    engine?.close();
    for (const socket of this.pending.splice(0)) socket.destroy();
    this.closed.emit();
  }

  setReferenced(isReferenced: boolean): void {
    this.#isReferenced = isReferenced;
    this.engine?.setReferenced(isReferenced);
  }

  /**
   * Gives one client's descriptor to `take`, or gives the failure. If `take` is a user's override, it may pass the
   * descriptor to another thread, and then this one must not close it when it ends.
   */
  accept(engine: SocketEngine, isOverride: boolean, take: (descriptor: number) => void): Failure | null {
    const descriptor = engine.accept();
    if (descriptor < 0) return engine.failure;
    if (isOverride) disownAccepted(descriptor);
    try {
      take(descriptor);
    } catch (error) {
      reportUncaught(error);
    }
    return null;
  }

  onWritable(): void {
    // A listening socket does not write.
  }

  onConnectFinished(): void {
    // Nor does it connect.
  }

  onProxyAuthenticationRequired(): void {
    // A server has no signal for credentials.
  }
}
