import type { Duplex } from 'node:stream';
import { inspect } from 'node:util';
import { checkInteger, describe, memberOf } from '../../core/checks.js';
import { Deadline, DEFAULT_WAIT_MSECS } from '../../core/deadline.js';
import type { AbortOptions } from '../../core/emissions.js';
import { kBytesWritten, kFinalize, kLoosenParentHold, kReadChannelFinished } from '../../core/internal.js';
import { kReader, kReadyRead, kTransport } from '../../core/internal.js';
import { qWarning } from '../../core/messages.js';
import type { QObject } from '../../core/qobject.js';
import { signalWait } from '../../core/signal-wait.js';
import { Signal } from '../../core/signal.js';
import type { Failure } from '../../engine/failures.js';
import { Errno } from '../../engine/native/errno.js';
import { peerCredentials, serverAddressOf, type PeerCredentials } from '../../engine/native/local.js';
import { SocketError, SocketState, SocketType } from '../../engine/socket-types.js';
import { checkOpenMode, OpenModeFlag } from '../../io/open-mode.js';
import { QAbstractSocket } from '../qabstractsocket.js';
import { kCore, type SocketCore } from '../socket/core.js';
import { socketStreamClass } from '../socket/stream.js';
import { LocalConnector } from './connector.js';
import { LocalSocketConstants, LocalSocketError, LocalSocketOption, LocalSocketState } from './constants.js';
import { connectFailure, socketFailure } from './failures.js';
import { addressOf, checkServerName, nameOf } from './names.js';
import { LocalTransport } from './transport.js';

const { UnconnectedState, ConnectingState, ConnectedState } = LocalSocketState;

/** The two classes' enums have the same numbers. */
function toLocalError(error: SocketError): LocalSocketError {
  return memberOf(LocalSocketError, error) ?? LocalSocketError.UnknownSocketError;
}

/**
 * A connection to a QLocalServer on this machine: a Unix domain socket, or on Windows a named pipe. Failures are never
 * thrown: they set `error()` and emit `errorOccurred`. An open socket keeps the process alive.
 */
export class QLocalSocket extends LocalSocketConstants {
  /** The same state machine, buffers and engine as for TCP. It is given a descriptor that is connected already. */
  readonly #socket = new QAbstractSocket(SocketType.UnknownSocketType);
  /** @internal */
  readonly [kCore]: SocketCore = this.#socket[kCore];
  #state = UnconnectedState;
  #serverName = '';
  #fullServerName = '';
  #options: number = LocalSocketOption.NoOptions;
  #connector: LocalConnector | null = null;
  #connected: Signal | undefined;
  #disconnected: Signal | undefined;
  #stateChanged: Signal<[state: LocalSocketState]> | undefined;
  #errorOccurred: Signal<[error: LocalSocketError]> | undefined;

  constructor(parent: QObject | null = null) {
    super(parent);
    const socket = this.#socket;
    this[kReader].readsAhead = false;
    this[kTransport] = new LocalTransport(socket, this);
    socket.readyRead.connect(() => this[kReadyRead]?.emit());
    socket.readChannelFinished.connect(() => this[kReadChannelFinished]?.emit());
    socket.disconnected.connect(() => this.#disconnected?.emit());
    socket.stateChanged.connect(() => this.#followState());
    socket.errorOccurred.connect((error) => this.#report(socketFailure(error, 'QLocalSocket')));
  }

  /** Emitted when `connectToServer` has succeeded, which is usually before it returns. */
  get connected(): Signal {
    return (this.#connected ??= new Signal(this, 'connected()'));
  }

  /** Emitted when a connection has ended, whoever ended it. */
  get disconnected(): Signal {
    return (this.#disconnected ??= new Signal(this, 'disconnected()'));
  }

  /** Emitted when `state()` has changed. */
  get stateChanged(): Signal<[state: LocalSocketState]> {
    return (this.#stateChanged ??= new Signal(this, 'stateChanged(QLocalSocket::LocalSocketState)'));
  }

  /** Emitted when something has failed. An orderly close by the peer counts, as `PeerClosedError`. */
  get errorOccurred(): Signal<[error: LocalSocketError]> {
    return (this.#errorOccurred ??= new Signal(this, 'errorOccurred(QLocalSocket::LocalSocketError)'));
  }

  override get bytesWritten(): Signal<[bytes: number]> {
    // Writes that nobody hears of can be batched, so it is passed on only once it was asked for.
    if (!this[kBytesWritten]) this.#socket.bytesWritten.connect(super.bytesWritten);
    return super.bytesWritten;
  }

  /** Connects to `serverName()`. It succeeds or fails before it returns, unless the server's backlog is full. */
  connectToServer(openMode?: number): void;
  /** Sets `serverName()`, and connects. */
  connectToServer(name: string, openMode?: number): void;
  connectToServer(first: string | number = OpenModeFlag.ReadWrite, second: number = OpenModeFlag.ReadWrite): void {
    if (typeof first === 'object') throw new TypeError(`name must be a string, not ${describe(first)}`);
    const openMode = typeof first === 'string' ? second : first;
    checkOpenMode(openMode);
    if (typeof first === 'string') this.setServerName(first);
    if (!this[kCore].mayOpen()) return;
    if (this.#state !== UnconnectedState) {
      // The small letter is Qt's.
      return this.#report(socketFailure(SocketError.OperationError, 'QLocalSocket::connectToserver'));
    }
    this.setErrorString('');
    this[kCore].moveQuietly('connectToServer');
    const before = this.#connector;
    this.#followState();
    // A slot may have aborted this attempt and made another.
    if (this.#connector === before) this.#startConnecting(openMode);
  }

  /** The same as `connectToServer`. Returns whether the socket is open then. */
  override open(openMode: number = OpenModeFlag.ReadWrite): boolean {
    this.connectToServer(openMode);
    return this.isOpen();
  }

  /** Sends what was written, then disconnects. Unread bytes stay readable. */
  disconnectFromServer(): void {
    if (this.#connector?.isTrying) this.#socket.abort();
    else this.#socket.disconnectFromHost();
  }

  /** Like `disconnectFromServer`, but also closes the device and drops the unread bytes. */
  override close(): void {
    super.close();
    if (this.#connector?.isTrying) this.#socket.abort();
    else this.#socket.close();
    this.#serverName = this.#fullServerName = '';
  }

  /** Closes at once, dropping what was not sent. */
  abort(): void {
    this.#socket.abort();
    this.close();
  }

  /** Sends as much as it can right now, without blocking. Returns true if any bytes were sent. */
  flush(): boolean {
    return this.#socket.flush();
  }

  /** Whether the socket can be used. As in Qt, this stays true after a disconnect, until the socket is closed. */
  isValid(): boolean {
    return this.#socket.isValid();
  }

  /** The socket's current state, such as `ConnectedState`. */
  state(): LocalSocketState {
    return this.#state;
  }

  /** The last error; `UnknownSocketError` if there was none. */
  error(): LocalSocketError {
    return toLocalError(this[kCore].error);
  }

  /** The name of the server. As in Qt, it is forgotten when the connection ends or fails. */
  serverName(): string {
    return this.#serverName;
  }

  /** Sets `serverName()` on an unconnected socket: a full path, or a bare name that stands for a file in the temporary folder. */
  setServerName(name: string): void {
    checkServerName(name);
    if (this.#state === UnconnectedState) this.#serverName = name;
    else qWarning('QLocalSocket.setServerName', 'Called while not in UnconnectedState');
  }

  /** The path of the server that it is connected to. */
  fullServerName(): string {
    return this.#fullServerName;
  }

  /** `NoOptions`, the default, or `AbstractNamespaceOption`. */
  socketOptions(): number {
    return this.#options;
  }

  /** Sets `socketOptions()` on an unconnected socket. Only Linux has an abstract namespace; elsewhere that option is ignored. */
  setSocketOptions(options: number): void {
    checkInteger('options', options, LocalSocketOption.NoOptions, LocalSocketOption.AbstractNamespaceOption);
    if (this.#state === UnconnectedState) this.#options = options;
    else qWarning('QLocalSocket.setSocketOptions', 'Called while not in UnconnectedState');
  }

  /** The system's descriptor of a connected socket, or -1. The socket still owns it, so do not close it. */
  socketDescriptor(): number {
    return this.#socket.socketDescriptor();
  }

  /**
   * Takes ownership of an existing descriptor, and will close it. If this returns false, you still own the descriptor.
   */
  setSocketDescriptor(
    descriptor: number,
    state: LocalSocketState = ConnectedState,
    openMode: number = OpenModeFlag.ReadWrite,
  ): boolean {
    if (memberOf(LocalSocketState, state) === undefined)
      throw new RangeError(`${describe(state)} is no state of a local socket`);
    this.#connector?.cancel();
    // As in Qt, the state changes without a signal.
    const wasBlocked = this.#socket.blockSignals(true);
    try {
      if (!this.#socket.setSocketDescriptor(descriptor, memberOf(SocketState, state), openMode)) {
        this.setErrorString(this.#socket.errorString());
        return false;
      }
    } finally {
      this.#socket.blockSignals(wasBlocked);
    }
    super.open(openMode);
    this.#state = state;
    const address = serverAddressOf(descriptor);
    this.#serverName = address ? nameOf(address) : '';
    this.#fullServerName = address?.path ?? '';
    if (address) this.#options = Number(address.isAbstract);
    return true;
  }

  /**
   * The process id, user and group of the other end, as they were when it connected. Null if the socket is not
   * connected or the system does not say. Qt has no such member.
   */
  peerCredentials(): PeerCredentials | null {
    const { descriptor } = this[kCore];
    return descriptor < 0 ? null : peerCredentials(descriptor);
  }

  /** The most unread bytes that it buffers. The default, 0, means no limit. */
  readBufferSize(): number {
    return this.#socket.readBufferSize();
  }

  /**
   * Limits how many unread bytes the socket buffers. At the limit it stops receiving, which soon makes the peer stop
   * sending.
   */
  setReadBufferSize(size: number): void {
    this.#socket.setReadBufferSize(size);
  }

  /**
   * Blocks the thread until the socket is connected. As in Qt, the attempt continues after a timeout. Pass -1 for no
   * timeout.
   */
  waitForConnected(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    const deadline = new Deadline(msecs);
    this.#connector?.wait(deadline);
    return this.#state === ConnectedState;
  }

  /**
   * Blocks the thread until new bytes arrive, and keeps sending while it waits. Bytes that had already arrived do not
   * count.
   */
  override waitForReadyRead(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    const deadline = new Deadline(msecs);
    return this.#awaitConnection(deadline) && this.#socket.waitForReadyRead(deadline.toMsecs());
  }

  /** Blocks the thread until some of the queued bytes have been sent. Returns false if nothing is queued. */
  override waitForBytesWritten(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return this.#socket.waitForBytesWritten(msecs);
  }

  /**
   * Blocks the thread until the socket has disconnected, and keeps sending and receiving while it waits. Returns false
   * if it was not connected.
   */
  waitForDisconnected(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    const deadline = new Deadline(msecs);
    return this.#awaitConnection(deadline) && this.#socket.waitForDisconnected(deadline.toMsecs());
  }

  /** Like `waitForConnected`, but returns a promise and does not block. */
  waitForConnectedAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return signalWait(options, (outcome) => {
      const finish = (): void => outcome.resolve(this.#state === ConnectedState);
      outcome.after(msecs, finish);
      outcome.on(this.stateChanged, finish);
      outcome.on(this.destroyed, finish);
      if (this.#state !== ConnectingState) finish();
    });
  }

  /** Like `waitForReadyRead`, but returns a promise and does not block. */
  override waitForReadyReadAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return this.#socket.waitForReadyReadAsync(msecs, options);
  }

  /** Like `waitForBytesWritten`, but returns a promise and does not block. */
  override waitForBytesWrittenAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return this.#socket.waitForBytesWrittenAsync(msecs, options);
  }

  /** Like `waitForDisconnected`, but returns a promise and does not block. */
  waitForDisconnectedAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return this.#socket.waitForDisconnectedAsync(msecs, options);
  }

  /** Lets the open socket keep the process alive, as it does by default. */
  ref(): this {
    this.#socket.ref();
    return this;
  }

  /** Lets the process end although the socket is open. */
  unref(): this {
    this.#socket.unref();
    return this;
  }

  override isSequential(): boolean {
    return true;
  }

  override bytesAvailable(): number {
    return super.bytesAvailable() + this.#socket.bytesAvailable();
  }

  override canReadLine(): boolean {
    return super.canReadLine() || this.#socket.canReadLine();
  }

  override readAll(): Buffer {
    const addsNothing = this[kReader].size === 0 && !this.isTransactionStarted() && !this.isTextModeEnabled();
    return addsNothing && this.isReadable() && this.#socket.isReadable() ? this.#socket.readAll() : super.readAll();
  }

  override bytesToWrite(): number {
    return this.#socket.bytesToWrite();
  }

  override toDuplex(): Duplex {
    return new (socketStreamClass())(this);
  }

  protected override readData(target: Buffer): number {
    return this.#socket.isReadable() ? this.#socket.readInto(target) : -1;
  }

  protected override readLineData(target: Buffer): number {
    return this.#socket.isReadable() ? this.#socket.readLine(target.length + 1).copy(target) : -1;
  }

  protected override skipData(maxSize: number): number {
    return this.#socket.skip(maxSize);
  }

  protected override writeData(data: Buffer): number {
    return this[kCore].buffers.writeData(data);
  }

  /** @internal */
  override [kFinalize](): void {
    this.#socket.destroy();
    super.close();
  }

  /** @internal */
  [inspect.custom](): string {
    const parts = [LocalSocketState[this.#state], this.#fullServerName && JSON.stringify(this.#fullServerName)];
    if (this.bytesAvailable() > 0) parts.push(`${this.bytesAvailable()} unread`);
    if (this.bytesToWrite() > 0) parts.push(`${this.bytesToWrite()} unsent`);
    if (this.error() !== LocalSocketError.UnknownSocketError) parts.push(LocalSocketError[this.error()]);
    return `${this.constructor.name}(${parts.filter(Boolean).join(', ')})`;
  }

  #startConnecting(openMode: number): void {
    if (this.#serverName === '') return this.#failToConnect(Errno.ENOENT);
    const address = addressOf(this.#serverName, this.#options !== 0);
    const onDone = (result: number): void => {
      if (result < 0) return this.#failToConnect(result);
      this.#fullServerName = address.path;
      this.#socket.setSocketDescriptor(result, SocketState.ConnectedState, openMode);
      super.open(openMode);
      this.#connected?.emit();
    };
    this.#connector = new LocalConnector(address, () => this[kCore].isReferenced, onDone);
    this.#connector.tryNow();
  }

  #failToConnect(status: number): void {
    const failure = connectFailure(status);
    const attempt = this.#connector;
    this[kCore].error = failure.code;
    this[kCore].endedBy = failure;
    this.#report(failure);
    if (this.#connector !== attempt) return;
    const wasConnecting = this.#state !== UnconnectedState;
    this[kCore].moveQuietly('attempt fails');
    this.#state = UnconnectedState;
    this.close();
    if (!wasConnecting) return;
    this[kLoosenParentHold]();
    this.#stateChanged?.emit(this.#state);
    // Promises and streams listen there.
    this.#socket.stateChanged.emit(this[kCore].state);
  }

  /** False if the socket is still connecting at the deadline. */
  #awaitConnection(deadline: Deadline): boolean {
    this.#connector?.wait(deadline);
    return this.#state !== ConnectingState;
  }

  #followState(): void {
    const state = memberOf(LocalSocketState, this[kCore].state) ?? UnconnectedState;
    const hasChanged = state !== this.#state;
    this.#state = state;
    if (state === UnconnectedState) {
      this.#connector?.cancel();
      this.#serverName = this.#fullServerName = '';
      this[kLoosenParentHold]();
    }
    if (hasChanged) this.#stateChanged?.emit(state);
  }

  #report({ code, text }: Failure): void {
    this.setErrorString(text);
    this.#errorOccurred?.emit(toLocalError(code));
  }
}
