import { kReader } from '../core/internal.js';
import type { Signal } from '../core/signal.js';
import { failure, type Failure } from '../engine/failures.js';
import { PauseMode, SocketError, SocketState } from '../engine/socket-types.js';
import type { SocketCore } from '../network/socket/core.js';
import { LayeredEngine } from './layered-engine.js';
import { PeerVerifyMode, SslMode } from './qssl.js';
import { QSslConfiguration } from './qsslconfiguration.js';
import { QSslError, SslError } from './qsslerror.js';
import { TlsChannel, type ChannelOwner } from './tls-channel.js';
import type { Handshake, SessionSettings } from './tls-session.js';
import { chainErrors, isForHost, toServerName } from './verification.js';

const { UnencryptedMode, SslClientMode, SslServerMode } = SslMode;

/** What `connectToHostEncrypted` leaves for the moment at which the socket has connected. */
interface Plan {
  readonly peerName: string;
  closesOnceEncrypted: boolean;
}

/** A QSslSocket's TLS state, and the moves from plain to encrypted. The order of the signals is Qt's. */
export class Encryption implements ChannelOwner {
  configuration = QSslConfiguration.defaultConfiguration();
  verifyName = '';
  /** Errors that are waived for every connection. If there are any, `waivesAll` does not count. */
  waived: readonly QSslError[] = [];
  mode = UnencryptedMode;
  plan: Plan | null = null;
  handshake: Handshake | null = null;
  errors: readonly QSslError[] = [];

  encrypted: Signal | undefined;
  modeChanged: Signal<[mode: SslMode]> | undefined;
  peerVerifyError: Signal<[error: QSslError]> | undefined;
  sslErrors: Signal<[errors: QSslError[]]> | undefined;

  readonly #core: SocketCore;
  #channel: TlsChannel | null = null;
  #verdict: 'none' | 'paused' | 'accepted' = 'none';
  /** `ignoreSslErrors()` holds for one handshake: the one that is under way, or else the next. */
  #waivesAll: TlsChannel | 'next' | null = null;
  /** What the handshake began with. */
  #used = { configuration: this.configuration, hostName: '' };

  constructor(core: SocketCore) {
    this.#core = core;
    core.wrapEngine = (engine) => new LayeredEngine(engine, this.plan !== null);
  }

  /** The channel of the present connection. */
  get channel(): TlsChannel | null {
    return this.#channel?.isValid ? this.#channel : null;
  }

  get isEncrypted(): boolean {
    return this.channel !== null && this.#verdict === 'accepted';
  }

  /** Whether the present connection is encrypted or is going to be. */
  get isActive(): boolean {
    const isIdle = this.#core.isIn(SocketState.UnconnectedState) || this.#core.isIn(SocketState.BoundState);
    return this.channel !== null || (this.plan !== null && !isIdle);
  }

  /** Forgets the last connection, before a new one. */
  reset(plan: Plan | null): void {
    this.plan = plan;
    this.mode = UnencryptedMode;
    this.handshake = this.#channel = null;
    this.errors = [];
    this.#verdict = 'none';
    // A socket that is bound has its engine already.
    if (this.#core.engine instanceof LayeredEngine) this.#core.engine.isHolding = plan !== null;
  }

  waiveAll(): void {
    this.#waivesAll = this.channel ?? 'next';
  }

  start(mode: SslMode): void {
    const core = this.#core;
    const { engine } = core;
    if (!(engine instanceof LayeredEngine) || engine.state !== SocketState.ConnectedState) return;
    this.mode = mode;
    // What was written before a STARTTLS is plaintext; what was held since `connectToHostEncrypted` is not.
    const unsent = engine.isHolding ? null : core.buffers.unsent;
    const unread = core.socket[kReader].take(core.socket[kReader].size);
    core.socket[kReader].clear();
    const hostName = this.plan?.peerName || this.verifyName || core.peerName || core.peer.address.toString();
    this.#used = { configuration: new QSslConfiguration(this.configuration), hostName };
    try {
      this.#channel = new TlsChannel(engine.lower, this, this.#settings(), unsent, unread);
    } catch (error) {
      return this.#fail(failure(SocketError.SslInvalidUserDataError, `Cannot start TLS: ${(error as Error).message}`));
    }
    if (this.#waivesAll === 'next') this.#waivesAll = this.#channel;
    engine.interpose(this.#channel);
    core.buffers.resumeReading();
    engine.setWriteNotification(core.buffers.unsent.size > 0);
    this.modeChanged?.emit(mode);
  }

  resume(): void {
    if (!this.channel || this.#verdict !== 'paused') return;
    this.#verdict = 'none';
    if (this.#areErrorsWaived()) this.#accept();
    else this.#refuse();
  }

  onHandshake(handshake: Handshake): void {
    const channel = this.#channel;
    this.handshake = handshake;
    const ofChain = this.#chainErrors(handshake);
    const ofName = this.#nameErrors(handshake);
    this.errors = [...ofName, ...ofChain];
    for (const error of [...ofChain, ...ofName]) if (this.channel === channel) this.peerVerifyError?.emit(error);
    if (this.channel === channel && this.errors.length > 0) this.sslErrors?.emit([...this.errors]);
    if (this.channel !== channel) return;
    if (!this.#mustVerify() || this.#areErrorsWaived()) this.#accept();
    else if (this.#core.socket.pauseMode() === PauseMode.PauseOnSslErrors) this.#verdict = 'paused';
    else this.#refuse();
  }

  onHandshakeFailed(cause: Failure): void {
    this.#fail(cause, cause.code === SocketError.SslHandshakeFailedError);
  }

  onReadable(): void {
    this.#core.onReadable();
  }

  onWritable(): void {
    this.#core.onWritable();
  }

  #settings(): SessionSettings {
    const { configuration, hostName } = this.#used;
    const isServer = this.mode === SslServerMode;
    const [certificate, key] = [configuration.localCertificate(), configuration.privateKey()];
    if (isServer && certificate.isNull()) throw new Error('a server needs a local certificate');
    if (!certificate.isNull() && key.isNull()) throw new Error('the local certificate has no private key');
    return {
      isServer,
      secureContext: configuration.toSecureContext(),
      nextProtocols: configuration.allowedNextProtocols(),
      serverName: toServerName(hostName),
      requestsCertificate: configuration.peerVerifyMode() !== PeerVerifyMode.VerifyNone,
    };
  }

  #mustVerify(): boolean {
    const verifyMode = this.#used.configuration.peerVerifyMode();
    return verifyMode === PeerVerifyMode.AutoVerifyPeer
      ? this.mode === SslClientMode
      : verifyMode === PeerVerifyMode.VerifyPeer;
  }

  #chainErrors({ chain, chainFault }: Handshake): QSslError[] {
    const { configuration } = this.#used;
    if (chain.length === 0) return this.#mustVerify() ? [new QSslError(SslError.NoPeerCertificate)] : [];
    if (chainFault === null || configuration.peerVerifyMode() === PeerVerifyMode.VerifyNone) return [];
    return chainErrors(
      chainFault,
      chain,
      configuration.caCertificates(),
      this.mode === SslClientMode ? 'server' : 'client',
    );
  }

  /** As in Qt, a wrong name is reported whatever the verify mode. */
  #nameErrors({ chain: [certificate] }: Handshake): QSslError[] {
    const isWrong = this.mode === SslClientMode && certificate && !isForHost(certificate, this.#used.hostName);
    return isWrong ? [new QSslError(SslError.HostNameMismatch, certificate)] : [];
  }

  #areErrorsWaived(): boolean {
    if (this.waived.length === 0 && this.#waivesAll === this.#channel) return true;
    return this.errors.every((error) => this.#isListed(error));
  }

  #isListed(error: QSslError): boolean {
    return this.waived.some((waived) => waived.equals(error));
  }

  #accept(): void {
    const { plan, channel } = this;
    this.#verdict = 'accepted';
    channel?.open();
    this.encrypted?.emit();
    const closes = plan?.closesOnceEncrypted === true || this.#core.isIn(SocketState.ClosingState);
    if (closes && this.channel === channel) this.#core.socket.disconnectFromHost();
  }

  #refuse(): void {
    const text = this.errors.find((error) => !this.#isListed(error))?.errorString() ?? '';
    this.#fail(failure(SocketError.SslHandshakeFailedError, text));
  }

  #fail(cause: Failure, aborts = false): void {
    const core = this.#core;
    const { engine } = core;
    core.endedBy = cause;
    engine?.close();
    core.report(cause);
    // A slot that has aborted and connected anew keeps its new connection.
    if (core.engine !== engine) return;
    core.dropEngine();
    if (aborts) core.socket.abort();
    else core.socket.disconnectFromHost();
  }
}
