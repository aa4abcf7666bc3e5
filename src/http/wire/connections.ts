import { Deadline } from '../../core/deadline.js';
import { Timeout } from '../../core/event-loop.js';
import { signalWait } from '../../core/signal-wait.js';
import { READABLE } from '../../engine/events.js';
import { waitForEvents } from '../../engine/native/blocking-wait.js';
import { SocketState } from '../../engine/socket-types.js';
import type { QTcpSocket } from '../../network/qtcpsocket.js';
import { kCore } from '../../network/socket/core.js';
import { PeerVerifyMode } from '../../tls/qssl.js';
import { QSslSocket } from '../../tls/qsslsocket.js';
import { dial, type Caller, type Destination } from './dial.js';

/** As in Qt. */
const CONNECTIONS_PER_HOST = 6;
const IDLE_MSECS = 120_000;
/** For all hosts together. The one that has been idle longest makes way. */
const MAX_IDLE = 128;
/** How far a socket reads ahead of the reply. */
const READ_LIMIT = 256 * 1024;

/** A connection that one request has to itself. */
export interface Lease {
  readonly socket: QTcpSocket;
  /** Whether an earlier request has used it. */
  readonly isReused: boolean;
  /** Gives it back, to be kept or closed. Call this once. */
  release(isReusable: boolean): void;
}

/** The connections to one destination. A request that holds one of its places has, or is opening, a connection. */
class Pool {
  readonly destination: Destination;
  readonly idle: QTcpSocket[] = [];
  readonly #waiting = new Set<() => void>();
  #placesTaken = 0;

  constructor(destination: Destination) {
    this.destination = destination;
  }

  get isUnused(): boolean {
    return this.#placesTaken === 0 && this.idle.length === 0;
  }

  async takePlace(caller: Caller): Promise<void> {
    if (this.#placesTaken < CONNECTIONS_PER_HOST) {
      this.#placesTaken++;
      return;
    }
    await signalWait<undefined>(caller, (outcome) => {
      const admit = (): void => {
        leave();
        outcome.resolve(undefined);
      };
      const leave = (): void => {
        this.#waiting.delete(admit);
        caller.signal.removeEventListener('abort', leave);
      };
      this.#waiting.add(admit);
      caller.signal.addEventListener('abort', leave);
    });
  }

  leavePlace(): void {
    const [admit] = this.#waiting;
    if (admit) admit();
    else this.#placesTaken--;
  }
}

/** A manager's connections. An idle one does not keep the process alive. */
export class Connections {
  /** Those of one key differ in their TLS settings. */
  readonly #pools = new Map<string, Pool[]>();
  /** The oldest first. */
  readonly #idle = new Map<QTcpSocket, { readonly pool: Pool; readonly timer: Timeout }>();
  #keepsIdle = true;

  /** A kept connection that is still good, or else a new one. It waits while the destination has its six. */
  async acquire(destination: Destination, caller: Caller): Promise<Lease> {
    caller.signal.throwIfAborted();
    const pool = this.#poolFor(destination);
    await pool.takePlace(caller);
    const leave = (): void => {
      pool.leavePlace();
      this.#dropIfUnused(pool);
    };
    try {
      caller.signal.throwIfAborted();
      const kept = this.#takeIdle(pool);
      const socket = kept ?? this.#watch(await dial(pool.destination, caller));
      const release = (isReusable: boolean): void => {
        if (isReusable && this.#keepsIdle && !restsOnWaiver(socket)) this.#keep(socket, pool);
        else socket.destroy();
        leave();
      };
      return { socket, isReused: kept !== null, release };
    } catch (error) {
      leave();
      throw error;
    }
  }

  closeIdle(): void {
    for (const socket of this.#idle.keys()) this.#closeIfIdle(socket);
  }

  /** Closes the idle connections, and each of the others when it is released. */
  close(): void {
    this.#keepsIdle = false;
    this.closeIdle();
  }

  #poolFor(destination: Destination): Pool {
    const { key, tls } = destination;
    const pools = this.#pools.get(key) ?? [];
    const known = pools.find((pool) => !tls || pool.destination.tls?.configuration.equals(tls.configuration));
    if (known) return known;
    const pool = new Pool(destination);
    this.#pools.set(key, [...pools, pool]);
    return pool;
  }

  #dropIfUnused(pool: Pool): void {
    if (!pool.isUnused) return;
    const { key } = pool.destination;
    const others = this.#pools.get(key)?.filter((other) => other !== pool) ?? [];
    if (others.length > 0) this.#pools.set(key, others);
    else this.#pools.delete(key);
  }

  #watch(socket: QTcpSocket): QTcpSocket {
    socket.setReadBufferSize(READ_LIMIT);
    // A server that refuses an upload may answer and close, and a write that failed would take the answer with it.
    socket[kCore].engine?.leaveCloseToReads();
    for (const signal of [socket.readyRead, socket.disconnected]) signal.connect(() => this.#closeIfIdle(socket));
    return socket;
  }

  #keep(socket: QTcpSocket, pool: Pool): void {
    if (!isAtRest(socket)) return socket.destroy();
    pool.idle.push(socket.unref());
    this.#idle.set(socket, { pool, timer: new Timeout(() => this.#closeIfIdle(socket), IDLE_MSECS).unref() });
    const [oldest = socket] = this.#idle.keys();
    if (this.#idle.size > MAX_IDLE) this.#closeIfIdle(oldest);
  }

  #takeIdle(pool: Pool): QTcpSocket | null {
    for (let socket = pool.idle.at(-1); socket; socket = pool.idle.at(-1)) {
      this.#endIdling(socket);
      if (isAtRest(socket) && !hasUnseenInput(socket)) return socket.ref();
      socket.destroy();
    }
    return null;
  }

  #closeIfIdle(socket: QTcpSocket): void {
    const pool = this.#endIdling(socket);
    if (!pool) return;
    socket.destroy();
    this.#dropIfUnused(pool);
  }

  /** Gives its pool, or null if it was not idle. */
  #endIdling(socket: QTcpSocket): Pool | null {
    const entry = this.#idle.get(socket);
    if (!entry) return null;
    this.#idle.delete(socket);
    entry.timer.cancel();
    entry.pool.idle.splice(entry.pool.idle.indexOf(socket), 1);
    return entry.pool;
  }
}

/** Whether the kernel has bytes or a close that the event loop has not seen yet, as after a blocking wait. */
function hasUnseenInput(socket: QTcpSocket): boolean {
  return waitForEvents(socket[kCore].descriptor, READABLE, new Deadline(0)) !== 0;
}

function isAtRest(socket: QTcpSocket): boolean {
  return socket.state() === SocketState.ConnectedState && socket.bytesAvailable() + socket.bytesToWrite() === 0;
}

/** One request's waiver is not another's. */
function restsOnWaiver(socket: QTcpSocket): boolean {
  if (!(socket instanceof QSslSocket)) return false;
  return socket.peerVerifyMode() >= PeerVerifyMode.VerifyPeer && socket.sslHandshakeErrors().length > 0;
}
