import { inspect } from 'node:util';
import { checkInteger, checkPort, describe, MAX_INT32 } from '../core/checks.js';
import { Deadline, type TimeoutFlag } from '../core/deadline.js';
import { debug } from '../core/debug.js';
import type { AbortOptions } from '../core/emissions.js';
import { reportUncaught } from '../core/event-loop.js';
import { kFinalize, kLifecycle, Lifecycle } from '../core/internal.js';
import { qWarning } from '../core/messages.js';
import { QObject } from '../core/qobject.js';
import { signalWait } from '../core/signal-wait.js';
import { Signal } from '../core/signal.js';
import { formatEndpoint } from '../engine/endpoint.js';
import { READABLE } from '../engine/events.js';
import { Failures, type Failure } from '../engine/failures.js';
import { disownAccepted } from '../engine/native/native-engine.js';
import { adoptEngine, chooseRoute } from '../engine/routes.js';
import type { EngineReceiver, SocketEngine } from '../engine/socket-engine.js';
import { SHARE_AS_SERVER, SocketError, SocketState, SocketType } from '../engine/socket-types.js';
import { QHostAddress, type AddressLike } from '../values/qhostaddress.js';
import { copyProxy, QNetworkProxy, type ProxyType } from '../values/qnetworkproxy.js';
import { toLiteralAddress } from './address-argument.js';
import { QTcpSocket } from './qtcpsocket.js';
import { RememberedOptions, toOptionValue, toRawOption } from './remembered-options.js';

/** After this many in a row the rest of the loop has its turn. */
const ACCEPTS_PER_PASS = 256;

function ignore(): void {
  // A listening socket neither writes nor connects, and has no signal for credentials.
}

/** Listens for TCP connections and queues them. While it listens it keeps the process alive. */
export class QTcpServer extends QObject {
  readonly #receiver: EngineReceiver = {
    onReadable: () => void this.#acceptWaiting(),
    onWritable: ignore,
    onConnectFinished: ignore,
    onProxyAuthenticationRequired: ignore,
  };
  readonly #options = new RememberedOptions();
  readonly #pending: QTcpSocket[] = [];
  readonly #closed = new Signal(new QObject(), 'closed()');
  #engine: SocketEngine | null = null;
  #failure: Failure = { code: SocketError.UnknownSocketError, text: '' };
  /** Qt reports the first failed accept, even one that only found nobody waiting, in place of the next timeout. */
  #staleFailure: Failure | null = null;
  #proxy: QNetworkProxy | null = null;
  #maxPending = 30;
  #backlog = 50;
  #isReferenced = true;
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

  /** Starts to listen. Port 0 picks one. If it gives false, `serverError()` and `errorString()` say why. */
  listen(address: AddressLike = QHostAddress.Any, port = 0): boolean {
    const local = toLiteralAddress(address);
    checkPort(port);
    if (!this.#mayListen('QTcpServer.listen')) return false;
    const route = chooseRoute(this.#proxy, {
      type: SocketType.TcpSocket,
      isServer: true,
      host: local.toString(),
      port,
    });
    if (!route) {
      this.#failure = Failures.unsupported;
      return false;
    }
    const engine = route.openEngine(SocketType.TcpSocket, local.protocol(), this.#receiver);
    return this.#start(engine, () => engine.bind(local, port, SHARE_AS_SERVER) && engine.listen(this.#backlog));
  }

  /** Listens on a descriptor that is listening already, and will close it. If that fails it is still the caller's. */
  setSocketDescriptor(descriptor: number): boolean {
    checkInteger('descriptor', descriptor, -1, MAX_INT32);
    if (!this.#mayListen('QTcpServer.setSocketDescriptor')) return false;
    return this.#start(adoptEngine(descriptor, SocketState.ListeningState, this.#receiver), () => true);
  }

  /** Stops listening and destroys the sockets that are still queued. Those that were taken live on. */
  close(): void {
    const engine = this.#engine;
    this.#engine = null;
    engine?.close();
    for (const socket of this.#pending.splice(0)) socket.destroy();
    if (engine) debug('%o', this);
    this.#closed.emit();
  }

  /** Whether the server is listening. */
  isListening(): boolean {
    return this.#engine?.state === SocketState.ListeningState;
  }

  /** The address that it listens on, or a null one. */
  serverAddress(): QHostAddress {
    return this.#engine?.local.address ?? QHostAddress.Null;
  }

  /** The port that it listens on, or 0. */
  serverPort(): number {
    return this.#engine?.local.port ?? 0;
  }

  /** The last error; `UnknownSocketError` if there was none. */
  serverError(): SocketError {
    return this.#failure.code;
  }

  /** The last error, in words. */
  errorString(): string {
    return this.#failure.text;
  }

  /** The listening descriptor, or -1. */
  socketDescriptor(): number {
    return this.#engine?.descriptor ?? -1;
  }

  /** Whether `nextPendingConnection` has a socket to give. */
  hasPendingConnections(): boolean {
    return this.#pending.length > 0;
  }

  /** Takes the oldest queued socket, which stays a child of the server. As in Qt, that also resumes accepting. */
  nextPendingConnection(): QTcpSocket | null {
    const socket = this.#pending.shift();
    if (socket) this.resumeAccepting();
    return socket ?? null;
  }

  /** The length at which the queue is full and further clients wait in the kernel; 30 by default. */
  maxPendingConnections(): number {
    return this.#maxPending;
  }

  /** Sets `maxPendingConnections()`. */
  setMaxPendingConnections(count: number): void {
    checkInteger('count', count, 0);
    this.#maxPending = count;
  }

  /** How many clients may wait in the kernel; 50 by default. */
  listenBacklogSize(): number {
    return this.#backlog;
  }

  /** Sets the backlog for the next `listen`. */
  setListenBacklogSize(size: number): void {
    checkInteger('size', size, 0, MAX_INT32);
    this.#backlog = size;
  }

  /** Leaves new clients waiting in the kernel. */
  pauseAccepting(): void {
    this.#engine?.setReadNotification(false);
  }

  /** Accepts again. */
  resumeAccepting(): void {
    this.#engine?.setReadNotification(true);
  }

  /** Blocks until a new client has come. Sockets that are queued already do not count. -1 waits for ever. */
  waitForNewConnection(msecs = 0, result?: TimeoutFlag): boolean {
    const deadline = new Deadline(msecs);
    const engine = this.isListening() ? this.#engine : null;
    if (result) result.timedOut = false;
    if (!engine) return false;
    let ready = engine.wait(READABLE, deadline);
    while (ready > 0 && !this.#acceptWaiting()) ready = deadline.hasExpired() ? 0 : engine.wait(READABLE, deadline);
    if (result) result.timedOut = ready === 0;
    if (ready <= 0) this.#failure = ready < 0 ? engine.failure : this.#timeoutFailure();
    return ready > 0;
  }

  /** `waitForNewConnection` without blocking. */
  waitForNewConnectionAsync(msecs = 0, options?: AbortOptions): Promise<boolean> {
    return signalWait(options, (outcome) => {
      outcome.after(msecs, () => outcome.resolve(this.waitForNewConnection(0)));
      outcome.on(this.newConnection, () => outcome.resolve(true));
      outcome.on(this.#closed, () => outcome.resolve(false));
      if (!this.isListening()) outcome.resolve(false);
    });
  }

  /** A copy of this server's proxy setting. */
  proxy(): QNetworkProxy {
    return copyProxy(this.#proxy ?? QNetworkProxy.DefaultProxy);
  }

  /** Sets the proxy for the next `listen`. Only SOCKS5 can listen. */
  setProxy(proxy: QNetworkProxy | ProxyType): void {
    this.#proxy = copyProxy(proxy);
  }

  /** `getsockopt` on the listening socket, or what is remembered for it, or null. */
  rawSocketOption(level: number, name: number): number | null {
    const option = toRawOption(level, name);
    return (this.#engine ? this.#engine.option(option) : this.#options.get(option)) as number | null;
  }

  /** `setsockopt` on the listening socket, now and before each later `listen`. False if the system refuses. */
  setRawSocketOption(level: number, name: number, value: number | boolean | Uint8Array): boolean {
    const setting = [toRawOption(level, name), toOptionValue(value)] as const;
    if (this.#engine?.setOption(...setting) === false) return false;
    this.#options.set(...setting);
    return true;
  }

  /** Lets the listening server keep the process alive, as it does by default. */
  ref(): this {
    return this.#setReferenced(true);
  }

  /** Lets the process end although the server is listening. */
  unref(): this {
    return this.#setReferenced(false);
  }

  /**
   * Called with each new client's descriptor, which is the callee's to close. By default it becomes a queued
   * QTcpSocket. An override may give it to another kind of socket, or to a worker.
   */
  protected incomingConnection(descriptor: number): void {
    const socket = new QTcpSocket(this);
    socket.setSocketDescriptor(descriptor);
    this.addPendingConnection(socket);
  }

  /** Queues a socket for `nextPendingConnection`, and emits `pendingConnectionAvailable`. */
  protected addPendingConnection(socket: QTcpSocket): void {
    if (!(socket instanceof QTcpSocket)) throw new TypeError(`Expected a QTcpSocket, not ${describe(socket)}`);
    this.#pending.push(socket);
    this.#pendingConnectionAvailable?.emit();
  }

  /** @internal */
  override [kFinalize](): void {
    try {
      this.close();
    } catch (error) {
      reportUncaught(error);
      QTcpServer.prototype.close.call(this);
    }
  }

  /** @internal */
  [inspect.custom](): string {
    const status = this.#engine ? `listening on ${formatEndpoint(this.#engine.local)}` : 'not listening';
    return `${this.constructor.name}(${status}, ${this.#pending.length} pending)`;
  }

  #mayListen(caller: string): boolean {
    if (this[kLifecycle] !== Lifecycle.Alive) qWarning(caller, 'A destroyed server cannot be used again');
    else if (this.isListening()) qWarning(caller, 'Called when already listening');
    else return true;
    return false;
  }

  #start(engine: SocketEngine, listen: () => boolean): boolean {
    if (engine.isValid) this.#options.applyTo(engine);
    if (!engine.isValid || !listen()) {
      this.#failure = engine.failure;
      engine.close();
      return false;
    }
    this.#engine?.close();
    this.#engine = engine;
    this.#staleFailure = null;
    engine.setReferenced(this.#isReferenced);
    engine.setReadNotification(true);
    debug('%o', this);
    return true;
  }

  #setReferenced(isReferenced: boolean): this {
    this.#isReferenced = isReferenced;
    this.#engine?.setReferenced(isReferenced);
    return this;
  }

  /** False if nothing came of it: whoever was waiting has gone, or has to wait longer. */
  #acceptWaiting(): boolean {
    for (let count = 0; count < ACCEPTS_PER_PASS && this.#engine; count++) {
      const engine = this.#engine;
      if (this.#pending.length >= this.#maxPending) {
        engine.setReadNotification(false);
        break;
      }
      const descriptor = engine.accept();
      if (descriptor < 0) return this.#onAcceptFailed(engine.failure) || count > 0;
      // An override may pass the descriptor to another thread, and then this one must not close it when it ends.
      if (this.incomingConnection !== QTcpServer.prototype.incomingConnection) disownAccepted(descriptor);
      try {
        this.incomingConnection(descriptor);
      } catch (error) {
        reportUncaught(error);
      }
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
    this.#failure = failure;
    this.#acceptError?.emit(failure.code);
    return true;
  }
}
