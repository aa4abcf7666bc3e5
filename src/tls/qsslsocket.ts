import { checkInteger, checkString, MAX_INT32, type Bytes } from '../core/checks.js';
import { Deadline, DEFAULT_WAIT_MSECS } from '../core/deadline.js';
import type { AbortOptions } from '../core/emissions.js';
import { qWarning } from '../core/messages.js';
import type { QObject } from '../core/qobject.js';
import { signalWait } from '../core/signal-wait.js';
import { Signal } from '../core/signal.js';
import { Failures } from '../engine/failures.js';
import { SocketState } from '../engine/socket-types.js';
import { checkOpenMode, OpenModeFlag } from '../io/open-mode.js';
import { QTcpSocket } from '../network/qtcpsocket.js';
import { checkConnectArguments } from '../network/socket/connect-arguments.js';
import { kCore } from '../network/socket/core.js';
import { NetworkLayerProtocol, type AddressLike } from '../values/qhostaddress.js';
import { activeBackend, availableBackends, chooseBackend } from './backends/choice.js';
import { checkInstance, checkList } from './checks.js';
import { Encryption } from './encryption.js';
import { readPemOrFile } from './pem.js';
import { PrecededSignal } from './preceded-signal.js';
import {
  EncodingFormat,
  KeyType,
  PeerVerifyMode,
  SslMode,
  SslProtocol,
  type AlertLevel,
  type AlertType,
  type KeyAlgorithm,
} from './qssl.js';
import { QSslCertificate } from './qsslcertificate.js';
import { QSslConfiguration } from './qsslconfiguration.js';
import { QSslError } from './qsslerror.js';
import { QSslKey } from './qsslkey.js';
import type { QSslPreSharedKeyAuthenticator } from './qsslpresharedkeyauthenticator.js';

const { UnconnectedState, ConnectedState, BoundState, ClosingState } = SocketState;

/**
 * A TCP connection that can be encrypted with TLS, from the start or later. No application data moves until the
 * peer is verified or its problems are ignored.
 */
export class QSslSocket extends QTcpSocket {
  static readonly SslMode = SslMode;
  static readonly UnencryptedMode = SslMode.UnencryptedMode;
  static readonly SslClientMode = SslMode.SslClientMode;
  static readonly SslServerMode = SslMode.SslServerMode;

  static readonly PeerVerifyMode = PeerVerifyMode;
  static readonly VerifyNone = PeerVerifyMode.VerifyNone;
  static readonly QueryPeer = PeerVerifyMode.QueryPeer;
  static readonly VerifyPeer = PeerVerifyMode.VerifyPeer;
  static readonly AutoVerifyPeer = PeerVerifyMode.AutoVerifyPeer;

  readonly #tls = new Encryption(this[kCore]);
  /** The name that `connectToHostEncrypted` has for the `connectToHost` that it calls; null for any other call. */
  #plannedName: string | null = null;

  constructor(parent: QObject | null = null) {
    super(parent);
    this[kCore].connected = new PrecededSignal(this, 'connected()', () => {
      const isDue = this.#tls.plan !== null && this.mode() === SslMode.UnencryptedMode;
      if (isDue) this.#tls.start(SslMode.SslClientMode);
      return !isDue || this.#tls.channel !== null;
    });
  }

  /** Whether this build of Node has TLS. */
  static supportsSsl(): boolean {
    return 'openssl' in process.versions;
  }

  /** The library that the active back end uses, with its version. */
  static sslLibraryVersionString(): string {
    return activeBackend().version;
  }

  /** The names of the back ends, the best one first: `openssl` where Node exports that library, and `node`. */
  static availableBackends(): string[] {
    return availableBackends().map(({ name }) => name);
  }

  /** The back end that this thread's next handshakes use. */
  static activeBackend(): string {
    return activeBackend().name;
  }

  /** Sets `activeBackend()`. False, with a warning, if it is not available. */
  static setActiveBackend(name: string): boolean {
    checkString('name', name);
    return chooseBackend('QSslSocket.setActiveBackend', name);
  }

  /** Emitted when the handshake is over and the peer is accepted. */
  get encrypted(): Signal {
    return (this.#tls.encrypted ??= new Signal(this, 'encrypted()'));
  }

  /** Emitted when a handshake begins. */
  get modeChanged(): Signal<[mode: SslMode]> {
    return (this.#tls.modeChanged ??= new Signal(this, 'modeChanged(QSslSocket::SslMode)'));
  }

  /** Emitted for each problem of the peer's certificates, before `sslErrors`. */
  get peerVerifyError(): Signal<[error: QSslError]> {
    return (this.#tls.peerVerifyError ??= new Signal(this, 'peerVerifyError(QSslError)'));
  }

  /**
   * Emitted with the problems of the peer's certificates. Unless `ignoreSslErrors` has been called by the time the
   * slots return, the socket fails, or with `PauseOnSslErrors` pauses.
   */
  get sslErrors(): Signal<[errors: QSslError[]]> {
    return (this.#tls.sslErrors ??= new Signal(this, 'sslErrors(QList<QSslError>)'));
  }

  /** Emitted when ciphertext has reached the system, that of the handshake included. */
  get encryptedBytesWritten(): Signal<[count: number]> {
    return (this.#tls.encryptedBytesWritten ??= new Signal(this, 'encryptedBytesWritten(qint64)'));
  }

  /** Emitted when this end has sent an alert, such as close_notify or the reason why a handshake fails. */
  get alertSent(): Signal<[level: AlertLevel, type: AlertType, description: string]> {
    return (this.#tls.alertSent ??= new Signal(this, 'alertSent(QSsl::AlertLevel,QSsl::AlertType,QString)'));
  }

  /** Emitted when the peer has sent an alert, before the error that it brings. */
  get alertReceived(): Signal<[level: AlertLevel, type: AlertType, description: string]> {
    return (this.#tls.alertReceived ??= new Signal(this, 'alertReceived(QSsl::AlertLevel,QSsl::AlertType,QString)'));
  }

  /** Emitted on a client when `sslConfiguration().sessionTicket()` has a new ticket. */
  get newSessionTicketReceived(): Signal {
    return (this.#tls.newSessionTicketReceived ??= new Signal(this, 'newSessionTicketReceived()'));
  }

  /** Emitted when the handshake needs a pre-shared key. Connect it beforehand, and fill in `authenticator` in the slot. */
  get preSharedKeyAuthenticationRequired(): Signal<[authenticator: QSslPreSharedKeyAuthenticator]> {
    const signature = 'preSharedKeyAuthenticationRequired(QSslPreSharedKeyAuthenticator*)';
    return (this.#tls.preSharedKeyAuthenticationRequired ??= new Signal(this, signature));
  }

  /** Connects and then starts the handshake. What is written meanwhile is held until `encrypted`. */
  connectToHostEncrypted(host: AddressLike, port: number, openMode?: number, protocol?: NetworkLayerProtocol): void;
  /** Connects to `host` and starts the handshake, but checks the certificate against `sslPeerName`. */
  connectToHostEncrypted(
    host: AddressLike,
    port: number,
    sslPeerName: string,
    openMode?: number,
    protocol?: NetworkLayerProtocol,
  ): void;
  connectToHostEncrypted(host: AddressLike, port: number, ...rest: (string | number | undefined)[]): void {
    const peerName = typeof rest[0] === 'string' ? (rest.shift() as string) : '';
    this.#plannedName = peerName;
    try {
      this.connectToHost(host, port, ...(rest as [number?, NetworkLayerProtocol?]));
    } finally {
      this.#plannedName = null;
    }
  }

  override connectToHost(
    host: AddressLike,
    port: number,
    openMode: number = OpenModeFlag.ReadWrite,
    protocol: NetworkLayerProtocol = NetworkLayerProtocol.AnyIPProtocol,
  ): void {
    const peerName = this.#plannedName;
    this.#plannedName = null;
    checkConnectArguments(host, port, openMode, protocol);
    if (this.state() === UnconnectedState || this.state() === BoundState) {
      this.#tls.reset(peerName === null ? null : { peerName, closesOnceEncrypted: false });
    }
    super.connectToHost(host, port, openMode, protocol);
  }

  override setSocketDescriptor(
    descriptor: number,
    state: SocketState = ConnectedState,
    openMode: number = OpenModeFlag.ReadWrite,
  ): boolean {
    checkInteger('descriptor', descriptor, -1, MAX_INT32);
    checkInteger('state', state, UnconnectedState, ClosingState);
    checkOpenMode(openMode);
    if (descriptor < 0 || descriptor !== this[kCore].engine?.descriptor) this.#tls.reset(null);
    return super.setSocketDescriptor(descriptor, state, openMode);
  }

  /**
   * Starts the handshake on an open connection, as the client (STARTTLS). What you wrote before is sent unencrypted,
   * and unread bytes are taken as part of the handshake.
   */
  startClientEncryption(): void {
    this.#startEncryption('QSslSocket.startClientEncryption', SslMode.SslClientMode);
  }

  /**
   * Starts the handshake on an open connection, as the server (STARTTLS). What you wrote before is sent unencrypted,
   * and unread bytes are taken as part of the handshake.
   */
  startServerEncryption(): void {
    this.#startEncryption('QSslSocket.startServerEncryption', SslMode.SslServerMode);
  }

  /** Whether the present connection has emitted `encrypted`. */
  isEncrypted(): boolean {
    return this.#tls.isEncrypted;
  }

  /** Whether this end was the client or the server in the last handshake. */
  mode(): SslMode {
    return this.#tls.mode;
  }

  /**
   * Ignores problems of the peer's certificates. Given a list, it ignores just those problems of just those
   * certificates, on every connection. Given nothing, it ignores all problems in the current handshake, or else the
   * next one, so anyone can pose as the peer.
   */
  ignoreSslErrors(errors?: readonly QSslError[]): void {
    if (errors === undefined) return this.#tls.waiveAll();
    checkList(errors, QSslError);
    this.#tls.waived = [...errors];
  }

  /**
   * Continues after a pause at `sslErrors`. The socket becomes encrypted if you have ignored the errors, and fails if
   * not. Its signals are emitted after this call has returned.
   */
  override resume(): void {
    this.#tls.channel?.resume();
  }

  /** The problems that the last handshake found, ignored or not. */
  sslHandshakeErrors(): QSslError[] {
    return [...this.#tls.errors];
  }

  /** The peer's certificate in the last handshake; a null one if there was none. */
  peerCertificate(): QSslCertificate {
    return this.#tls.facts?.chain[0] ?? new QSslCertificate();
  }

  /** The peer's certificate, followed by those of its issuers that it sent or that are trusted. */
  peerCertificateChain(): QSslCertificate[] {
    return [...(this.#tls.facts?.chain ?? [])];
  }

  /** The version of TLS that was agreed. */
  sessionProtocol(): SslProtocol {
    return this.#tls.facts?.protocol ?? SslProtocol.UnknownProtocol;
  }

  /** OpenSSL's name for the cipher that was agreed, or an empty string. */
  sessionCipher(): string {
    return this.#tls.facts?.cipher ?? '';
  }

  /** The application protocol that was agreed by ALPN, or an empty string. */
  nextNegotiatedProtocol(): string {
    return this.#tls.facts?.nextProtocol ?? '';
  }

  /** The ciphertext that has come and is not decrypted yet. */
  encryptedBytesAvailable(): number {
    return this.#tls.channel?.unreadCiphertext ?? 0;
  }

  /** The ciphertext that has yet to reach the system. Its plaintext still counts in `bytesToWrite()`. */
  encryptedBytesToWrite(): number {
    return this.#tls.channel?.unsentCiphertext ?? 0;
  }

  /** A copy of the settings, with the results of the last handshake. */
  sslConfiguration(): QSslConfiguration {
    return this.#tls.configuration.withSession(this.#tls.facts);
  }

  /** Takes a copy of the settings for the next handshake. */
  setSslConfiguration(configuration: QSslConfiguration): void {
    checkInstance(configuration, QSslConfiguration);
    this.#tls.configuration = new QSslConfiguration(configuration);
  }

  /** The name that the server's certificate must be for, and that is sent by SNI. If empty, it is `peerName()`. */
  peerVerifyName(): string {
    return this.#tls.plan?.peerName || this.#tls.verifyName;
  }

  /** Sets `peerVerifyName()`. */
  setPeerVerifyName(hostName: string): void {
    checkString('hostName', hostName);
    this.#tls.verifyName = hostName;
  }

  /** What is asked of the peer's certificate; `AutoVerifyPeer` by default. */
  peerVerifyMode(): PeerVerifyMode {
    return this.#tls.configuration.peerVerifyMode();
  }

  /** Sets `peerVerifyMode()`. */
  setPeerVerifyMode(mode: PeerVerifyMode): void {
    this.#tls.configuration.setPeerVerifyMode(mode);
  }

  /** The most authorities that may stand between the peer's certificate and a trusted one; 0, the default, is no limit. */
  peerVerifyDepth(): number {
    return this.#tls.configuration.peerVerifyDepth();
  }

  /** Sets `peerVerifyDepth()`. */
  setPeerVerifyDepth(depth: number): void {
    this.#tls.configuration.setPeerVerifyDepth(depth);
  }

  /** The versions of TLS that may be used; by default 1.2 and later. */
  protocol(): SslProtocol {
    return this.#tls.configuration.protocol();
  }

  /** Sets `protocol()`. */
  setProtocol(protocol: SslProtocol): void {
    this.#tls.configuration.setProtocol(protocol);
  }

  /** The certificate that this end presents. */
  localCertificate(): QSslCertificate {
    return this.#tls.configuration.localCertificate();
  }

  /** Presents a certificate, or the first one in PEM text or in the file of this path. */
  setLocalCertificate(source: QSslCertificate | string, format: EncodingFormat = EncodingFormat.Pem): void {
    this.setLocalCertificateChain(
      typeof source === 'string' ? QSslCertificate.fromPath(source, format).slice(0, 1) : [source],
    );
  }

  /** This end's certificate, followed by its issuers. */
  localCertificateChain(): QSslCertificate[] {
    return this.#tls.configuration.localCertificateChain();
  }

  /** Sets `localCertificateChain()`. */
  setLocalCertificateChain(chain: readonly QSslCertificate[]): void {
    this.#tls.configuration.setLocalCertificateChain(chain);
  }

  /** The key of the local certificate. */
  privateKey(): QSslKey {
    return this.#tls.configuration.privateKey();
  }

  /** Sets the key, or reads it from PEM text or from the file of this path. A file that cannot be read brings a warning. */
  setPrivateKey(source: QSslKey | string, algorithm?: KeyAlgorithm, format?: EncodingFormat, passPhrase?: Bytes): void {
    const key =
      typeof source === 'string'
        ? new QSslKey(
            readPemOrFile('QSslSocket.setPrivateKey', source),
            algorithm,
            format,
            KeyType.PrivateKey,
            passPhrase,
          )
        : source;
    this.#tls.configuration.setPrivateKey(key);
  }

  /** Sends what was written, then close_notify, then disconnects. */
  override disconnectFromHost(): void {
    const core = this[kCore];
    const { plan } = this.#tls;
    if (plan && core.isConnecting() && !core.isAborting) {
      plan.closesOnceEncrypted = true;
      return;
    }
    super.disconnectFromHost();
    if (core.isIn(ClosingState) && core.buffers.unsent.size === 0) this.#tls.channel?.finish();
  }

  override close(): void {
    super.close();
    const { channel } = this.#tls;
    if (!this[kCore].isIn(ClosingState) || !channel) return;
    channel.hurry();
    if (channel.isValid) this.disconnectFromHost();
  }

  /** Encrypts and sends as much as it can right now, without blocking. Returns true if any bytes were sent. */
  override flush(): boolean {
    const { channel } = this.#tls;
    const before = channel?.sentCiphertext;
    const hasSent = super.flush() || channel?.sentCiphertext !== before;
    channel?.announce();
    return hasSent;
  }

  /**
   * Blocks until the socket is encrypted. Returns false if it fails, is not going to be encrypted, or the time is over.
   */
  waitForEncrypted(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    const deadline = new Deadline(msecs);
    this.#checkMayBlock('waitForEncrypted');
    return this.#tls.isActive && this.#tls.wait(deadline);
  }

  /** Like `waitForEncrypted`, but returns a promise and does not block. */
  waitForEncryptedAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    const core = this[kCore];
    return signalWait(options, (outcome) => {
      const check = (): void => {
        if (this.isEncrypted() || !this.#tls.isActive) outcome.resolve(this.isEncrypted());
      };
      outcome.after(msecs, () => {
        if (core.isConnecting()) core.connector?.timeOutWait();
        else core.report(Failures.waitTimedOut);
        outcome.resolve(false);
      });
      for (const signal of [this.encrypted, this.stateChanged, this.errorOccurred, this.destroyed])
        outcome.on(signal, check);
      check();
    });
  }

  override waitForConnected(msecs?: number): boolean {
    this.#checkMayBlock('waitForConnected');
    return super.waitForConnected(msecs);
  }

  override waitForReadyRead(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return this.#afterHandshake('waitForReadyRead', msecs, (left) => super.waitForReadyRead(left));
  }

  override waitForBytesWritten(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return this.#afterHandshake('waitForBytesWritten', msecs, (left) => super.waitForBytesWritten(left));
  }

  override waitForDisconnected(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return this.#afterHandshake('waitForDisconnected', msecs, (left) => super.waitForDisconnected(left));
  }

  protected override writeData(data: Buffer): number {
    if (!this.#tls.channel?.isEnding) return super.writeData(data);
    this[kCore].setFailure(Failures.notConnected);
    return -1;
  }

  #checkMayBlock(wait: string): void {
    if (!this.#tls.isActive || (this.#tls.channel?.canBlock ?? activeBackend().isSynchronous)) return;
    throw new TypeError(
      `${wait} would block the event loop, which the "node" TLS back end needs; use "await socket.${wait}Async()"`,
    );
  }

  /** As in Qt, a wait first sees the handshake through, within its time. */
  #afterHandshake(name: string, msecs: number, wait: (msecs: number) => boolean): boolean {
    const deadline = new Deadline(msecs);
    this.#checkMayBlock(name);
    const result = (!this.#tls.isActive || this.#tls.wait(deadline)) && wait(deadline.toMsecs());
    this.#tls.channel?.announce();
    return result;
  }

  #startEncryption(caller: string, mode: SslMode): void {
    if (this.#tls.isActive) qWarning(caller, 'The connection is encrypted already, or is about to be');
    else if (this.state() !== ConnectedState) qWarning(caller, 'The socket is not connected');
    else this.#tls.start(mode);
  }
}
