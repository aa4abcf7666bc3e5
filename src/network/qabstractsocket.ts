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
import { SocketStream } from './socket/stream.js';
import { SocketTransport } from './socket/transport.js';
import { waitForBytesWritten, waitForDisconnected, waitForReadyRead } from './socket/waits.js';

/**
 * What TCP and UDP sockets share. Network failures are never thrown: they set `error()` and emit `errorOccurred`.
 * An open socket keeps the process alive and is never collected.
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

  /** Emitted when a connection has ended, whoever ended it. Not after a failed attempt to connect. */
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

  /** Opens the socket and starts to connect, trying in turn each address of `host` that fits `protocol`. Writing is possible at once. */
  connectToHost(
    host: AddressLike,
    port: number,
    openMode: number = OpenModeFlag.ReadWrite,
    protocol: NetworkLayerProtocol = NetworkLayerProtocol.AnyIPProtocol,
  ): void {
    checkConnectArguments(host, port, openMode, protocol);
    this.#connector().start(host.toString(), port, openMode, protocol);
  }

  /** Sends what was written, then disconnects. Unread bytes stay readable. While connecting, it does so once connected. */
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

  /** Sends as much as is possible without blocking, now and not at the end of this pass of the loop. True if any bytes left. */
  flush(): boolean {
    return this[kCore].buffers.flush();
  }

  /** Whether the socket can be used. As in Qt, one that is open counts even when it has disconnected. */
  isValid(): boolean {
    return this[kCore].engine?.isValid ?? this.isOpen();
  }

  /** Where the socket is in its life. */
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

  /** The descriptor of a bound or connected socket, else -1. It stays the socket's. */
  socketDescriptor(): number {
    return this[kCore].showDescriptor();
  }

  /** Takes over a descriptor, which this socket will close. If that fails it is still the caller's. */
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

  /** The limit on unread bytes; 0, the default, is none. */
  readBufferSize(): number {
    return this[kCore].buffers.limit;
  }

  /** Limits the unread bytes. At the limit the socket stops receiving, and so in time does the peer stop sending. */
  setReadBufferSize(size: number): void {
    checkInteger('size', size, 0);
    this[kCore].buffers.setLimit(size);
  }

  /** The milliseconds that each address is given to answer; 30,000 by default. */
  connectTimeout(): number {
    return this.#connector().timeout;
  }

  /** Sets `connectTimeout()`; -1 leaves it to the system. Qt has no such setting. */
  setConnectTimeout(msecs: number): void {
    checkTimeout(msecs);
    this.#connector().timeout = msecs;
  }

  /** The kernel's value of an option, or what is remembered for the next descriptor, or null. */
  socketOption(option: SocketOption): number | null {
    checkOption(option);
    return this.#option(option) as number | null;
  }

  /** Sets an option. Before the socket has connected it is also remembered for each new descriptor. False if the system refuses. */
  setSocketOption(option: SocketOption, value: number | boolean): boolean {
    checkOption(option);
    return this.#setOption(option, toOptionValue(value));
  }

  /** `getsockopt` for an option that is a number. SO_LINGER gives its seconds, or -1 when off. */
  rawSocketOption(level: number, name: number): number | null;
  /** `getsockopt` for any option: up to `length` bytes. */
  rawSocketOption(level: number, name: number, length: number): Buffer | null;
  rawSocketOption(level: number, name: number, length?: number): number | Buffer | null {
    return this.#option(toRawOption(level, name, length), length);
  }

  /** `setsockopt`, remembered as `setSocketOption` is. SO_LINGER takes its seconds, or -1 for off. */
  setRawSocketOption(level: number, name: number, value: number | boolean | Uint8Array): boolean {
    return this.#setOption(toRawOption(level, name), toOptionValue(value));
  }

  /** Blocks until connected. At the timeout the attempt is given up; -1 waits for ever. */
  waitForConnected(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return this.#connector().wait(new Deadline(msecs));
  }

  /** Blocks until new bytes have come, sending meanwhile. Bytes that are already buffered do not count. */
  override waitForReadyRead(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return waitForReadyRead(this[kCore], new Deadline(msecs));
  }

  /** Blocks until some of the queued bytes have left. False if there are none. */
  override waitForBytesWritten(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return waitForBytesWritten(this[kCore], new Deadline(msecs));
  }

  /** Blocks until disconnected, sending and receiving meanwhile. False if the socket is unconnected already. */
  waitForDisconnected(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return waitForDisconnected(this[kCore], new Deadline(msecs));
  }

  /** `waitForConnected` without blocking. */
  waitForConnectedAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return waitForConnectedAsync(this[kCore], msecs, options);
  }

  /** `waitForReadyRead` without blocking. */
  override waitForReadyReadAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return waitForReadyReadAsync(this[kCore], msecs, options);
  }

  /** `waitForBytesWritten` without blocking. */
  override waitForBytesWrittenAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return waitForBytesWrittenAsync(this[kCore], msecs, options);
  }

  /** `waitForDisconnected` without blocking. */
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

  /** A copy of this socket's proxy setting. `DefaultProxy`, the default, stands for the application's. */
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
    return new SocketStream(this);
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
