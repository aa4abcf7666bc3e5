import { inspect } from 'node:util';
import { checkInteger, checkPort, describe, MAX_INT32 } from '../core/checks.js';
import { Deadline, type TimeoutFlag } from '../core/deadline.js';
import { debug } from '../core/debug.js';
import { Signal } from '../core/signal.js';
import { formatEndpoint } from '../engine/endpoint.js';
import { Failures, type Failure } from '../engine/failures.js';
import { adoptEngine, chooseRoute } from '../engine/routes.js';
import type { SocketEngine } from '../engine/socket-engine.js';
import { SHARE_AS_SERVER, SocketError, SocketState, SocketType } from '../engine/socket-types.js';
import { QHostAddress, type AddressLike } from '../values/qhostaddress.js';
import { copyProxy, QNetworkProxy, type ProxyType } from '../values/qnetworkproxy.js';
import { Acceptor, waitToAccept } from './acceptor.js';
import { toLiteralAddress } from './address-argument.js';
import { QTcpSocket } from './qtcpsocket.js';
import { RememberedOptions, toOptionValue, toRawOption } from './remembered-options.js';
import { kAcceptor, mayListen, StreamServer } from './stream-server.js';

/** After this many in a row the rest of the loop has its turn. */
const ACCEPTS_PER_PASS = 256;

/** Listens for TCP connections and queues them. While it listens it keeps the process alive. */
export class QTcpServer extends StreamServer {
  /** @internal */
  readonly [kAcceptor]: Acceptor<QTcpSocket> = new Acceptor(() => void this.#acceptWaiting());
  readonly #options = new RememberedOptions();
  /** Qt reports the first failed accept, even one that only found nobody waiting, in place of the next timeout. */
  #staleFailure: Failure | null = null;
  #proxy: QNetworkProxy | null = null;
  #newConnection: Signal | undefined;
  #pendingConnectionAvailable: Signal | undefined;
  #acceptError: Signal<[error: SocketError]> | undefined;

  /** Emitted after each call of `incomingConnection`, whether or not that queued a socket. */
  get newConnection(): Signal {
    return (this.#newConnection ??= new Signal(this, 'newConnection()'));
  }

  /** Emitted when a socket has joined the queue. */
  get pendingConnectionAvailable(): Signal {
    return (this.#pendingConnectionAvailable ??= new Signal(this, 'pendingConnectionAvailable()'));
  }

  /** Emitted when accepting fails, as it does when descriptors run out. The server is then paused. */
  get acceptError(): Signal<[error: SocketError]> {
    return (this.#acceptError ??= new Signal(this, 'acceptError(QAbstractSocket::SocketError)'));
  }

  /** Starts to listen. Port 0 picks one. If it returns false, `serverError()` and `errorString()` say why. */
  listen(address: AddressLike = QHostAddress.Any, port = 0): boolean {
    const local = toLiteralAddress(address);
    checkPort(port);
    if (!mayListen(this, 'QTcpServer.listen')) return false;
    const route = chooseRoute(this.#proxy, {
      type: SocketType.TcpSocket,
      isServer: true,
      host: local.toString(),
      port,
    });
    if (!route) {
      this[kAcceptor].failure = Failures.unsupported;
      return false;
    }
    const engine = route.openEngine(SocketType.TcpSocket, local.protocol(), this[kAcceptor]);
    return this.#start(
      engine,
      () => engine.bind(local, port, SHARE_AS_SERVER) && engine.listen(this[kAcceptor].backlog),
    );
  }

  /**
   * Takes ownership of a descriptor that is already listening, and will close it. If this returns false, you still own
   * the descriptor.
   */
  setSocketDescriptor(descriptor: number): boolean {
    checkInteger('descriptor', descriptor, -1, MAX_INT32);
    if (!mayListen(this, 'QTcpServer.setSocketDescriptor')) return false;
    return this.#start(adoptEngine(descriptor, SocketState.ListeningState, this[kAcceptor]), () => true);
  }

  /**
   * Stops listening, and destroys the sockets that are still queued. Sockets that you took with `nextPendingConnection`
   * stay open.
   */
  close(): void {
    const wasListening = this[kAcceptor].engine !== null;
    this[kAcceptor].close();
    if (wasListening) debug('%o', this);
  }

  /** The address that it listens on, or a null one. */
  serverAddress(): QHostAddress {
    return this[kAcceptor].engine?.local.address ?? QHostAddress.Null;
  }

  /** The port that it listens on, or 0. */
  serverPort(): number {
    return this[kAcceptor].engine?.local.port ?? 0;
  }

  /**
   * Takes the oldest queued socket, or returns null. The server remains its parent. As in Qt, this also resumes
   * accepting.
   */
  nextPendingConnection(): QTcpSocket | null {
    const socket = this[kAcceptor].pending.shift();
    if (socket) this.resumeAccepting();
    return socket ?? null;
  }

  /** Stops accepting clients. New ones wait in the operating system's backlog. */
  pauseAccepting(): void {
    this[kAcceptor].engine?.setReadNotification(false);
  }

  /** Starts accepting clients again, after `pauseAccepting` or an `acceptError`. */
  resumeAccepting(): void {
    this[kAcceptor].engine?.setReadNotification(true);
  }

  /**
   * Blocks the thread until a new client connects. Sockets that are already queued do not count. Pass -1 for no
   * timeout.
   */
  waitForNewConnection(msecs = 0, result?: TimeoutFlag): boolean {
    const deadline = new Deadline(msecs);
    const engine = this.isListening() ? this[kAcceptor].engine : null;
    if (result) result.timedOut = false;
    if (!engine) return false;
    const ready = waitToAccept(engine, deadline, () => this.#acceptWaiting());
    if (result) result.timedOut = ready === 0;
    if (ready <= 0) this[kAcceptor].failure = ready < 0 ? engine.failure : this.#timeoutFailure();
    return ready > 0;
  }

  /** A copy of this server's proxy setting; `DefaultProxy` by default. */
  proxy(): QNetworkProxy {
    return copyProxy(this.#proxy ?? QNetworkProxy.DefaultProxy);
  }

  /** Sets the proxy for the next `listen`. Only SOCKS5 can listen. */
  setProxy(proxy: QNetworkProxy | ProxyType): void {
    this.#proxy = copyProxy(proxy);
  }

  /**
   * Reads an option of the listening socket with `getsockopt`. Before `listen`, this is the value that you set, or
   * null.
   */
  rawSocketOption(level: number, name: number): number | null {
    const option = toRawOption(level, name);
    const { engine } = this[kAcceptor];
    return (engine ? engine.option(option) : this.#options.get(option)) as number | null;
  }

  /**
   * Sets an option of the listening socket with `setsockopt`, and again at each later `listen`. Returns false if the
   * system refuses it.
   */
  setRawSocketOption(level: number, name: number, value: number | boolean | Uint8Array): boolean {
    const setting = [toRawOption(level, name), toOptionValue(value)] as const;
    if (this[kAcceptor].engine?.setOption(...setting) === false) return false;
    this.#options.set(...setting);
    return true;
  }

  /**
   * Called with the descriptor of each new client. By default it makes a QTcpSocket and queues it. An override owns the
   * descriptor, and must give it to a socket or to a worker.
   */
  protected incomingConnection(descriptor: number): void {
    const socket = new QTcpSocket(this);
    socket.setSocketDescriptor(descriptor);
    this.addPendingConnection(socket);
  }

  /** Queues a socket for `nextPendingConnection`, and emits `pendingConnectionAvailable`. */
  protected addPendingConnection(socket: QTcpSocket): void {
    if (!(socket instanceof QTcpSocket)) throw new TypeError(`Expected a QTcpSocket, not ${describe(socket)}`);
    this[kAcceptor].pending.push(socket);
    this.#pendingConnectionAvailable?.emit();
  }

  /** @internal */
  [inspect.custom](): string {
    const { engine, pending } = this[kAcceptor];
    const status = engine ? `listening on ${formatEndpoint(engine.local)}` : 'not listening';
    return `${this.constructor.name}(${status}, ${pending.length} pending)`;
  }

  #start(engine: SocketEngine, listen: () => boolean): boolean {
    if (engine.isValid) this.#options.applyTo(engine);
    if (!engine.isValid || !listen()) {
      this[kAcceptor].failure = engine.failure;
      engine.close();
      return false;
    }
    this[kAcceptor].start(engine);
    this.#staleFailure = null;
    debug('%o', this);
    return true;
  }

  /** False if nothing came of it: whoever was waiting has gone, or has to wait longer. */
  #acceptWaiting(): boolean {
    const acceptor = this[kAcceptor];
    const isOverride = this.incomingConnection !== QTcpServer.prototype.incomingConnection;
    for (let count = 0; count < ACCEPTS_PER_PASS && acceptor.engine; count++) {
      if (acceptor.pending.length >= acceptor.maxPending) {
        acceptor.engine.setReadNotification(false);
        break;
      }
      const failure = acceptor.accept(acceptor.engine, isOverride, (descriptor) => this.incomingConnection(descriptor));
      if (failure) return this.#onAcceptFailed(failure) || count > 0;
      this.#newConnection?.emit();
      if (!this.isListening()) break;
    }
    return true;
  }

  #timeoutFailure(): Failure {
    const failure = this.#staleFailure ?? Failures.waitTimedOut;
    this.#staleFailure = null;
    return failure;
  }

  /** False for a failure that will pass. */
  #onAcceptFailed(failure: Failure): boolean {
    this.#staleFailure ??= failure;
    if (failure.code === SocketError.TemporaryError) return false;
    this.pauseAccepting();
    this[kAcceptor].failure = failure;
    this.#acceptError?.emit(failure.code);
    return true;
  }
}
