import type { Duplex } from 'node:stream';
import { inspect } from 'node:util';
import { checkInteger, checkPort, checkString, checkTimeout, MAX_INT32 } from '../core/checks.js';
import { Deadline, DEFAULT_WAIT_MSECS } from '../core/deadline.js';
import type { AbortOptions } from '../core/emissions.js';
import { kFinalize, kTransport } from '../core/internal.js';
import type { QObject } from '../core/qobject.js';
import { Signal } from '../core/signal.js';
import { formatEndpoint } from '../engine/endpoint.js';
import type { OptionValue } from '../engine/native/socket-options.js';
import { PauseMode, SocketError, SocketOption, SocketState, SocketType } from '../engine/socket-types.js';
import { checkOpenMode, OpenModeFlag } from '../io/open-mode.js';
import type { QAuthenticator } from '../values/qauthenticator.js';
import { NetworkLayerProtocol, QHostAddress, toAddress, type AddressLike } from '../values/qhostaddress.js';
import { copyProxy, QNetworkProxy, type ProxyType } from '../values/qnetworkproxy.js';
import { toLiteralAddress } from './address-argument.js';
import { RememberedOptions, toOptionValue, toRawOption, type AnyOption } from './remembered-options.js';
import {
  waitForBytesWrittenAsync,
  waitForConnectedAsync,
  waitForDisconnectedAsync,
  waitForReadyReadAsync,
} from './socket/async-waits.js';
import { checkConnectArguments } from './socket/connect-arguments.js';
import { SocketConnector } from './socket/connector.js';
import { SocketConstants } from './socket/constants.js';
import { kCore, SocketCore } from './socket/core.js';
import { socketStreamClass } from './socket/stream.js';
import { SocketTransport } from './socket/transport.js';
import { waitForBytesWritten, waitForDisconnected, waitForReadyRead } from './socket/waits.js';

/**
 * The base class of TCP and UDP sockets. A network failure is never thrown: it sets `error()` and emits
 * `errorOccurred`. An open socket keeps the process alive, and is not garbage-collected.
 */
export class QAbstractSocket extends SocketConstants {
  /** @internal */
  readonly [kCore]: SocketCore;
  #pauseMode = PauseMode.PauseNever;

  constructor(socketType: SocketType, parent: QObject | null = null) {
    checkInteger('socketType', socketType, SocketType.UnknownSocketType, SocketType.UdpSocket);
    super(parent);
    this[kCore] = new SocketCore(this, socketType);
    this[kTransport] = new SocketTransport(this[kCore]);
  }

  /** Emitted when the host's addresses are known. */
  get hostFound(): Signal {
    return (this[kCore].hostFound ??= new Signal(this, 'hostFound()'));
  }

  /** Emitted when `connectToHost` has succeeded. */
  get connected(): Signal {
    return (this[kCore].connected ??= new Signal(this, 'connected()'));
  }

  /**
   * Emitted when a connection has ended, whichever side ended it. It is not emitted when an attempt to connect fails.
   */
  get disconnected(): Signal {
    return (this[kCore].disconnected ??= new Signal(this, 'disconnected()'));
  }

  /** Emitted when `state()` has changed. */
  get stateChanged(): Signal<[state: SocketState]> {
    return (this[kCore].stateChanged ??= new Signal(this, 'stateChanged(QAbstractSocket::SocketState)'));
  }

  /** Emitted when something has failed. An orderly close by the peer counts, as `RemoteHostClosedError`. */
  get errorOccurred(): Signal<[error: SocketError]> {
    return (this[kCore].errorOccurred ??= new Signal(this, 'errorOccurred(QAbstractSocket::SocketError)'));
  }

  /** Emitted when the proxy wants credentials. Fill in `authenticator` before the slot returns. */
  get proxyAuthenticationRequired(): Signal<[proxy: QNetworkProxy, authenticator: QAuthenticator]> {
    const signature = 'proxyAuthenticationRequired(QNetworkProxy,QAuthenticator*)';
    return (this[kCore].proxyAuthenticationRequired ??= new Signal(this, signature));
  }

  /**
   * Starts to connect, and returns at once. It tries each address of `host` that fits `protocol`, one after another.
   * You can write straight away: the bytes are sent once the socket is connected.
   */
  connectToHost(
    host: AddressLike,
    port: number,
    openMode: number = OpenModeFlag.ReadWrite,
    protocol: NetworkLayerProtocol = NetworkLayerProtocol.AnyIPProtocol,
  ): void {
    checkConnectArguments(host, port, openMode, protocol);
    this.#connector().start(host.toString(), port, openMode, protocol);
  }

  /**
   * Sends what was written, then disconnects. Bytes that you have not read yet can still be read. A socket that is
   * still connecting finishes that first.
   */
  disconnectFromHost(): void {
    this[kCore].disconnect();
  }

  /** Like `disconnectFromHost`, but also closes the device and drops the unread bytes. */
  override close(): void {
    super.close();
    if (this[kCore].state === SocketState.UnconnectedState) this[kCore].retireEngine();
    else this.disconnectFromHost();
  }

  /** Closes at once, dropping what was not sent. */
  abort(): void {
    this[kCore].buffers.unsent.clear();
    this[kCore].isAborting = true;
    this.close();
  }

  /** Binds to a port on `QHostAddress.Any`; 0 picks one. `mode` is made of flags such as `ShareAddress`. */
  bind(port?: number, mode?: number): boolean;
  /** Binds to an address and port; 0 picks one. `mode` is made of flags such as `ShareAddress`. */
  bind(address: AddressLike, port?: number, mode?: number): boolean;
  bind(first: AddressLike | number = 0, second = 0, third = 0): boolean {
    const [address, port, mode] =
      typeof first === 'number' ? [QHostAddress.Any, first, second] : [toLiteralAddress(first), second, third];
    checkPort(port);
    checkInteger('mode', mode, 0, 7);
    return this[kCore].bind(address, port, mode);
  }

  /**
   * Sends as much as it can right now, without blocking. Otherwise writes are sent when control returns to the event
   * loop. Returns true if any bytes were sent.
   */
  flush(): boolean {
    return this[kCore].buffers.flush();
  }

  /** Whether the socket can be used. As in Qt, this stays true after a disconnect, until the socket is closed. */
  isValid(): boolean {
    return this[kCore].engine?.isValid ?? this.isOpen();
  }

  /** The socket's current state, such as `ConnectedState`. */
  state(): SocketState {
    return this[kCore].state;
  }

  /** The last error; `UnknownSocketError` if there was none. */
  error(): SocketError {
    return this[kCore].error;
  }

  /** TCP or UDP. */
  socketType(): SocketType {
    return this[kCore].type;
  }

  /** The system's descriptor of a bound or connected socket, or -1. The socket still owns it, so do not close it. */
  socketDescriptor(): number {
    return this[kCore].showDescriptor();
  }

  /**
   * Takes ownership of an existing descriptor, and will close it. If this returns false, you still own the descriptor.
   */
  setSocketDescriptor(
    descriptor: number,
    state: SocketState = SocketState.ConnectedState,
    openMode: number = OpenModeFlag.ReadWrite,
  ): boolean {
    checkInteger('descriptor', descriptor, -1, MAX_INT32);
    checkState(state);
    checkOpenMode(openMode);
    return this[kCore].adopt(descriptor, state, openMode);
  }

  /** This end's address; null unless bound or connected. */
  localAddress(): QHostAddress {
    return this[kCore].local.address;
  }

  /** This end's port, or 0. */
  localPort(): number {
    return this[kCore].local.port;
  }

  /** The other end's address; null unless connected. */
  peerAddress(): QHostAddress {
    return this[kCore].peer.address;
  }

  /** The other end's port, or 0. */
  peerPort(): number {
    return this[kCore].peer.port;
  }

  /** The host that was given to `connectToHost`. */
  peerName(): string {
    return this[kCore].peerName || this[kCore].hostName;
  }

  /** The most unread bytes that it buffers. The default, 0, means no limit. */
  readBufferSize(): number {
    return this[kCore].buffers.limit;
  }

  /**
   * Limits how many unread bytes the socket buffers. At the limit it stops receiving, which soon makes the peer stop
   * sending.
   */
  setReadBufferSize(size: number): void {
    checkInteger('size', size, 0);
    this[kCore].buffers.setLimit(size);
  }

  /** How long `connectToHost` waits for each address to answer, in milliseconds; 30,000 by default. */
  connectTimeout(): number {
    return this.#connector().timeout;
  }

  /** Sets `connectTimeout()`; -1 leaves it to the system. Qt has no such setting. */
  setConnectTimeout(msecs: number): void {
    checkTimeout(msecs);
    this.#connector().timeout = msecs;
  }

  /** The current value of an option. Before the socket has a descriptor, this is the value that you set, or null. */
  socketOption(option: SocketOption): number | null {
    checkOption(option);
    return this.#option(option) as number | null;
  }

  /**
   * Sets an option. If you set it before connecting, it is remembered and applied to each connection. Returns false if
   * the system refuses it.
   */
  setSocketOption(option: SocketOption, value: number | boolean): boolean {
    checkOption(option);
    return this.#setOption(option, toOptionValue(value));
  }

  /** Reads a numeric option with `getsockopt`. For SO_LINGER it returns the seconds, or -1 if lingering is off. */
  rawSocketOption(level: number, name: number): number | null;
  /** Reads any option with `getsockopt`, as up to `length` bytes. */
  rawSocketOption(level: number, name: number, length: number): Buffer | null;
  rawSocketOption(level: number, name: number, length?: number): number | Buffer | null {
    return this.#option(toRawOption(level, name, length), length);
  }

  /**
   * Sets an option with `setsockopt`. As with `setSocketOption`, one that is set before connecting is remembered. For
   * SO_LINGER, pass the seconds, or -1 for off.
   */
  setRawSocketOption(level: number, name: number, value: number | boolean | Uint8Array): boolean {
    return this.#setOption(toRawOption(level, name), toOptionValue(value));
  }

  /**
   * Blocks the thread until the socket is connected. If `msecs` runs out, the attempt is given up. Pass -1 for no
   * timeout.
   */
  waitForConnected(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return this.#connector().wait(new Deadline(msecs));
  }

  /**
   * Blocks the thread until new bytes arrive, and keeps sending while it waits. Bytes that had already arrived do not
   * count.
   */
  override waitForReadyRead(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return waitForReadyRead(this[kCore], new Deadline(msecs));
  }

  /** Blocks the thread until some of the queued bytes have been sent. Returns false if nothing is queued. */
  override waitForBytesWritten(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return waitForBytesWritten(this[kCore], new Deadline(msecs));
  }

  /**
   * Blocks the thread until the socket has disconnected, and keeps sending and receiving while it waits. Returns false
   * if it was not connected.
   */
  waitForDisconnected(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return waitForDisconnected(this[kCore], new Deadline(msecs));
  }

  /** Like `waitForConnected`, but returns a promise and does not block. */
  waitForConnectedAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return waitForConnectedAsync(this[kCore], msecs, options);
  }

  /** Like `waitForReadyRead`, but returns a promise and does not block. */
  override waitForReadyReadAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return waitForReadyReadAsync(this[kCore], msecs, options);
  }

  /** Like `waitForBytesWritten`, but returns a promise and does not block. */
  override waitForBytesWrittenAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return waitForBytesWrittenAsync(this[kCore], msecs, options);
  }

  /** Like `waitForDisconnected`, but returns a promise and does not block. */
  waitForDisconnectedAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return waitForDisconnectedAsync(this[kCore], msecs, options);
  }

  /** When the socket stops to wait for `resume()`; `PauseNever` by default. */
  pauseMode(): PauseMode {
    return this.#pauseMode;
  }

  /** Sets `pauseMode()`. */
  setPauseMode(mode: PauseMode): void {
    checkInteger('mode', mode, PauseMode.PauseNever, PauseMode.PauseOnSslErrors);
    this.#pauseMode = mode;
  }

  /** Goes on after a pause. */
  resume(): void {
    // Only a QSslSocket ever pauses.
  }

  /** A copy of this socket's proxy setting. The default, `DefaultProxy`, means `QNetworkProxy.applicationProxy()`. */
  proxy(): QNetworkProxy {
    return copyProxy(this[kCore].proxy ?? QNetworkProxy.DefaultProxy);
  }

  /** Sets the proxy for the next `connectToHost` or `bind`. */
  setProxy(proxy: QNetworkProxy | ProxyType): void {
    this[kCore].proxy = copyProxy(proxy);
  }

  /** Lets the open socket keep the process alive, as it does by default. */
  ref(): this {
    this[kCore].isReferenced = true;
    this[kCore].engine?.setReferenced(true);
    return this;
  }

  /** Lets the process end although the socket is open. */
  unref(): this {
    this[kCore].isReferenced = false;
    this[kCore].engine?.setReferenced(false);
    return this;
  }

  override isSequential(): boolean {
    return true;
  }

  override bytesAvailable(): number {
    const { buffers, engine } = this[kCore];
    return super.bytesAvailable() + (!buffers.isBuffered && engine?.isValid ? engine.bytesAvailable() : 0);
  }

  override bytesToWrite(): number {
    return this[kCore].buffers.unsent.size;
  }

  override toDuplex(): Duplex {
    return new (socketStreamClass())(this);
  }

  protected override readData(target: Buffer): number {
    return this[kCore].buffers.readData(target);
  }

  protected override writeData(data: Buffer): number {
    return this[kCore].buffers.writeData(data);
  }

  protected override skipData(maxSize: number): number {
    const { buffers, engine, state } = this[kCore];
    if (!engine?.isValid || state !== SocketState.ConnectedState) return -1;
    return buffers.isBuffered ? 0 : super.skipData(maxSize);
  }

  /** Changes what `localAddress()` reports, and nothing else. */
  protected setLocalAddress(address: AddressLike): void {
    this[kCore].local = { address: toAddress(address), port: this.localPort() };
  }

  /** Changes what `localPort()` reports, and nothing else. */
  protected setLocalPort(port: number): void {
    checkPort(port);
    this[kCore].local = { address: this.localAddress(), port };
  }

  /** Changes what `peerAddress()` reports, and nothing else. */
  protected setPeerAddress(address: AddressLike): void {
    this[kCore].peer = { address: toAddress(address), port: this.peerPort() };
  }

  /** Changes what `peerPort()` reports, and nothing else. */
  protected setPeerPort(port: number): void {
    checkPort(port);
    this[kCore].peer = { address: this.peerAddress(), port };
  }

  /** Changes what `peerName()` reports. */
  protected setPeerName(name: string): void {
    checkString('name', name);
    this[kCore].peerName = name;
  }

  /** Changes `state()` without a signal. */
  protected setSocketState(state: SocketState): void {
    checkState(state);
    this[kCore].moveQuietly(state);
  }

  /** Changes `error()` without a signal. */
  protected setSocketError(error: SocketError): void {
    checkInteger('error', error, SocketError.UnknownSocketError, SocketError.TemporaryError);
    this[kCore].error = error;
  }

  /** @internal */
  override [kFinalize](): void {
    if (this[kCore].state !== SocketState.UnconnectedState) this[kCore].endThrough('abort');
    this[kCore].dropEngine();
    this[kCore].buffers.unsent.clear();
  }

  /** @internal */
  [inspect.custom](): string {
    const { state, error, local, peer } = this[kCore];
    const parts = [this.objectName() && JSON.stringify(this.objectName()), SocketState[state]];
    if (local.port !== 0) parts.push(`local ${formatEndpoint(local)}`);
    if (peer.port !== 0) parts.push(`peer ${formatEndpoint(peer)}`);
    if (this.bytesAvailable() > 0) parts.push(`${this.bytesAvailable()} unread`);
    if (this.bytesToWrite() > 0) parts.push(`${this.bytesToWrite()} unsent`);
    if (error !== SocketError.UnknownSocketError) parts.push(SocketError[error]);
    return `${this.constructor.name}(${parts.filter(Boolean).join(', ')})`;
  }

  #connector(): SocketConnector {
    return (this[kCore].connector ??= new SocketConnector(this[kCore]));
  }

  #option(option: AnyOption, length?: number): number | Buffer | null {
    const core = this[kCore];
    return (core.hasDescriptor() ? core.engine?.option(option, length) : core.options?.get(option, length)) ?? null;
  }

  #setOption(option: AnyOption, value: OptionValue): boolean {
    const core = this[kCore];
    if (core.hasDescriptor() && !core.engine?.setOption(option, value)) return false;
    if (core.isIn(SocketState.ConnectedState) || core.isIn(SocketState.ClosingState))
      core.options?.update(option, value);
    else (core.options ??= new RememberedOptions()).set(option, value);
    return true;
  }
}

function checkState(state: SocketState): void {
  checkInteger('state', state, SocketState.UnconnectedState, SocketState.ClosingState);
}

function checkOption(option: SocketOption): void {
  checkInteger('option', option, SocketOption.LowDelayOption, SocketOption.PathMtuSocketOption);
}
