import { debug, isDebugging } from '../../core/debug.js';
import { reportUncaught } from '../../core/event-loop.js';
import { kBytesWritten, kLifecycle, kLoosenParentHold, kReadChannelFinished, Lifecycle } from '../../core/internal.js';
import { qWarning } from '../../core/messages.js';
import type { Signal } from '../../core/signal.js';
import { NOWHERE, type Endpoint } from '../../engine/endpoint.js';
import { Failures, type Failure } from '../../engine/failures.js';
import { adoptEngine, chooseRoute, DIRECT, type Route } from '../../engine/routes.js';
import { Linger, type EngineReceiver, type SocketEngine } from '../../engine/socket-engine.js';
import { SocketError, SocketState, SocketType } from '../../engine/socket-types.js';
import { QIODevice } from '../../io/qiodevice.js';
import type { WriteQueue } from '../../io/write-queue.js';
import type { QAuthenticator } from '../../values/qauthenticator.js';
import type { NetworkLayerProtocol, QHostAddress } from '../../values/qhostaddress.js';
import type { QNetworkProxy } from '../../values/qnetworkproxy.js';
import type { QAbstractSocket } from '../qabstractsocket.js';
import type { RememberedOptions } from '../remembered-options.js';
import { SocketBuffers } from './buffers.js';
import { childProcessCount } from './child-processes.js';
import type { SocketConnector } from './connector.js';
import { nextState, type Cause } from './states.js';

/** The key of a QAbstractSocket's SocketCore. */
export const kCore = Symbol('core');

const { UnconnectedState, HostLookupState, ConnectingState, ConnectedState, ClosingState } = SocketState;

/**
 * The state of a QAbstractSocket, and the moves that concern all of it: getting an engine, failing and closing.
 *
 * A slot may do anything to the socket, so nothing read before an emission is trusted after it. The order of the
 * steps around each emission is Qt's, and the traces hold us to it.
 */
export class SocketCore implements EngineReceiver {
  readonly socket: QAbstractSocket;
  readonly type: SocketType;
  readonly buffers: SocketBuffers;
  error = SocketError.UnknownSocketError;
  /** The failure that ended the connection or the attempt. Unlike `error`, a wait that times out leaves it alone. */
  endedBy: Failure | null = null;
  engine: SocketEngine | null = null;
  /** The route that the last engine was opened on. */
  route: Route = DIRECT;
  /** What `socketDescriptor()` gives: -1 until the socket is bound or connected. */
  descriptor = -1;
  local: Endpoint = NOWHERE;
  peer: Endpoint = NOWHERE;
  peerName = '';
  /** The last argument of `connectToHost`. */
  hostName = '';
  /** Made by the first `connectToHost`. */
  connector: SocketConnector | null = null;
  /** `abort()` was called, and no new connection has begun since. */
  isAborting = false;
  /** A close was asked for while connecting. */
  closesOnceConnected = false;
  isReferenced = true;
  /** How an orderly close treats the descriptor. */
  linger = Linger.UntilDelivered;
  /** `childProcessCount()` when the program first asked for this descriptor, or -1. */
  #childrenWhenShown = -1;
  proxy: QNetworkProxy | null = null;
  options: RememberedOptions | null = null;
  /** Puts a layer, such as TLS, over each new engine. */
  wrapEngine: ((engine: SocketEngine) => SocketEngine) | null = null;

  hostFound: Signal | undefined;
  connected: Signal | undefined;
  disconnected: Signal | undefined;
  stateChanged: Signal<[state: SocketState]> | undefined;
  errorOccurred: Signal<[error: SocketError]> | undefined;
  proxyAuthenticationRequired: Signal<[proxy: QNetworkProxy, authenticator: QAuthenticator]> | undefined;

  #state = UnconnectedState;

  constructor(socket: QAbstractSocket, type: SocketType) {
    this.socket = socket;
    this.type = type;
    this.buffers = new SocketBuffers(this);
  }

  get state(): SocketState {
    return this.#state;
  }

  /** A method, because a slot may change the state between two looks at it. */
  isIn(state: SocketState): boolean {
    return this.state === state;
  }

  isConnecting(): boolean {
    return this.state === HostLookupState || this.state === ConnectingState;
  }

  /** Whether there is a live descriptor, bound or not. */
  hasDescriptor(): boolean {
    return this.engine !== null && this.engine.descriptor >= 0;
  }

  /** `descriptor`, for the program. */
  showDescriptor(): number {
    if (this.descriptor >= 0 && this.#childrenWhenShown < 0) this.#childrenWhenShown = childProcessCount();
    return this.descriptor;
  }

  /** False, with a warning, once `destroy()` was called: nothing would close a descriptor opened after that. */
  mayOpen(): boolean {
    if (this.socket[kLifecycle] === Lifecycle.Alive) return true;
    qWarning('QAbstractSocket', 'A destroyed socket cannot be used again');
    return false;
  }

  /** Changes the state as the table says, without a signal. */
  moveQuietly(cause: Cause): void {
    this.#state = nextState(this.#state, cause);
    if (isDebugging) debug('%o', this.socket);
    if (this.#state === UnconnectedState) this.socket[kLoosenParentHold]();
  }

  move(cause: Cause): void {
    this.moveQuietly(cause);
    this.stateChanged?.emit(this.#state);
  }

  setFailure({ code, text }: Failure): void {
    this.error = code;
    this.socket.setErrorString(text);
    if (isDebugging) debug('%o', this.socket);
  }

  clearFailure(): void {
    this.error = SocketError.UnknownSocketError;
    this.endedBy = null;
  }

  report(failure: Failure): void {
    this.setFailure(failure);
    this.errorOccurred?.emit(failure.code);
  }

  /** Replaces the engine. On failure the error is set, but not emitted. */
  openEngine(route: Route, protocol: NetworkLayerProtocol): SocketEngine | null {
    this.dropEngine();
    this.route = route;
    return this.#install(route.openEngine(this.type, protocol, this));
  }

  /** Opens an engine for `bind` or for a first datagram, unless there is one. */
  ensureEngine(protocol: NetworkLayerProtocol, port: number): SocketEngine | null {
    if (this.hasDescriptor()) return this.engine;
    if (!this.mayOpen()) return null;
    const route = chooseRoute(this.proxy, { type: this.type, isServer: false, host: '', port });
    if (!route) this.setFailure(Failures.unsupported);
    return route && this.openEngine(route, protocol);
  }

  dropEngine(linger?: Linger): void {
    this.engine?.close(linger);
    this.engine = null;
    this.descriptor = this.#childrenWhenShown = -1;
    this.buffers.hasUnreadInEngine = false;
    this.connector?.stopTimer();
  }

  /** Frees the descriptor of a socket that failed to connect or bind. */
  retireEngine(): void {
    this.engine?.retire();
    this.descriptor = -1;
  }

  bind(address: QHostAddress, port: number, mode: number): boolean {
    const engine = this.ensureEngine(address.protocol(), port);
    if (!engine) return false;
    const isBound = engine.bind(address, port, mode);
    this.descriptor = engine.descriptor;
    if (!isBound) {
      if (engine.state === UnconnectedState) this.retireEngine();
      this.report(engine.failure);
      return false;
    }
    this.local = engine.local;
    this.move('bind');
    if (this.type === SocketType.UdpSocket) this.engine?.setReadNotification(true);
    return true;
  }

  adopt(fd: number, state: SocketState, openMode: number): boolean {
    if (!this.mayOpen()) return false;
    if (fd >= 0 && fd === this.engine?.descriptor) return true;
    this.connector?.cancelLookup();
    this.dropEngine();
    this.buffers.clear();
    const engine = this.#install(adoptEngine(fd, state, this));
    if (!engine) return false;
    this.clearFailure();
    this.isAborting = this.closesOnceConnected = false;
    this.buffers.open(openMode);
    this.takeEndpoints(engine);
    engine.setReadNotification(true);
    if (this.state !== state) this.move(state);
    return true;
  }

  takeEndpoints(engine: SocketEngine): void {
    this.local = engine.local;
    this.peer = engine.peer;
    this.descriptor = engine.descriptor;
  }

  disconnect(): void {
    if (this.state === UnconnectedState) return;
    if (!this.isAborting && this.isConnecting()) {
      this.closesOnceConnected = true;
      return;
    }
    this.engine?.setReadNotification(false);
    if (this.isAborting) {
      this.connector?.cancelLookup();
    } else {
      if (this.state !== ClosingState) this.move('either end closes');
      if (this.engine?.isValid && this.buffers.unsent.size + this.engine.bytesToWrite() > 0) {
        this.engine.setWriteNotification(true);
        // A peer may not read on until we have taken what it is writing.
        this.engine.setReadNotification(this.buffers.unsent.size > 0);
        return;
      }
    }
    this.#finishDisconnect();
  }

  /**
   * Ends the connection through a member that a subclass may have overridden. If that throws, the exception goes
   * where a slot's would, and the connection ends all the same.
   */
  endThrough(member: 'disconnectFromHost' | 'close' | 'abort'): void {
    try {
      this.socket[member]();
    } catch (error) {
      reportUncaught(error);
      if (member !== 'disconnectFromHost') {
        this.buffers.unsent.clear();
        this.isAborting = true;
        QIODevice.prototype.close.call(this.socket);
      }
      this.disconnect();
    }
  }

  onReadable(): void {
    if (this.state === ClosingState) this.buffers.discardInput();
    else this.buffers.receive();
  }

  onWritable(): void {
    this.buffers.send();
  }

  readRoom(): number {
    return this.buffers.isBuffered ? this.buffers.room() : 0;
  }

  quietQueue(): WriteQueue | null {
    return this.state === ConnectedState && !this.socket[kBytesWritten] ? this.buffers.unsent : null;
  }

  onConnectFinished(): void {
    if (this.state === ConnectingState) this.connector?.finishAttempt();
  }

  onProxyAuthenticationRequired(proxy: QNetworkProxy, authenticator: QAuthenticator): void {
    this.proxyAuthenticationRequired?.emit(proxy, authenticator);
  }

  #install(engine: SocketEngine): SocketEngine | null {
    this.engine = engine;
    if (!engine.isValid) {
      this.setFailure(engine.failure);
      return null;
    }
    engine.setReferenced(this.isReferenced);
    this.options?.applyTo(engine);
    return (this.engine = this.wrapEngine?.(engine) ?? engine);
  }

  #finishDisconnect(): void {
    const wasConnected = this.state === ConnectedState || this.state === ClosingState;
    const mayBeShared = this.#childrenWhenShown >= 0 && this.#childrenWhenShown !== childProcessCount();
    this.dropEngine(this.isAborting || mayBeShared ? Linger.Never : this.linger);
    this.move(this.state === ClosingState && !this.isAborting ? 'all sent' : 'abort');
    this.socket[kReadChannelFinished]?.emit();
    if (wasConnected) this.disconnected?.emit();
    // The slots could still see the addresses. As in Qt, this also drops what a slot that reconnected has written.
    this.local = this.peer = NOWHERE;
    this.peerName = '';
    this.buffers.unsent.clear();
  }
}
