import type { Deadline } from '../core/deadline.js';
import { kReader } from '../core/internal.js';
import type { Signal } from '../core/signal.js';
import { failure, Failures, type Failure } from '../engine/failures.js';
import { PauseMode, SocketError, SocketState } from '../engine/socket-types.js';
import { NO_BYTES } from '../io/read-buffer.js';
import type { SocketCore } from '../network/socket/core.js';
import type { Alert, Handshake, PskProvider, SessionSettings } from './backends/backend.js';
import { activeBackend } from './backends/choice.js';
import { toServerName } from './host-names.js';
import { LayeredEngine } from './layered-engine.js';
import { PeerVerifyMode, SslError, SslMode, type AlertLevel, type AlertType } from './qssl.js';
import { QSslCertificate } from './qsslcertificate.js';
import { QSslConfiguration, type SessionFacts } from './qsslconfiguration.js';
import { QSslError } from './qsslerror.js';
import { QSslPreSharedKeyAuthenticator } from './qsslpresharedkeyauthenticator.js';
import { TlsChannel, type ChannelOwner } from './tls-channel.js';
import { nameErrors } from './verification.js';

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
  /** Of the last handshake. */
  facts: SessionFacts | null = null;
  errors: readonly QSslError[] = [];

  encrypted: Signal | undefined;
  modeChanged: Signal<[mode: SslMode]> | undefined;
  peerVerifyError: Signal<[error: QSslError]> | undefined;
  sslErrors: Signal<[errors: QSslError[]]> | undefined;
  encryptedBytesWritten: Signal<[count: number]> | undefined;
  alertSent: Signal<[level: AlertLevel, type: AlertType, description: string]> | undefined;
  alertReceived: Signal<[level: AlertLevel, type: AlertType, description: string]> | undefined;
  newSessionTicketReceived: Signal | undefined;
  preSharedKeyAuthenticationRequired: Signal<[authenticator: QSslPreSharedKeyAuthenticator]> | undefined;

  readonly #core: SocketCore;
  #channel: TlsChannel | null = null;
  #isAccepted = false;
  /** `ignoreSslErrors()` holds for one handshake: the one that is under way, or else the next. */
  #waivesAll: TlsChannel | 'next' | null = null;
  /** What the handshake began with. */
  #used = { configuration: this.configuration, hostName: '' };

  constructor(core: SocketCore) {
    this.#core = core;
    core.wrapEngine = (engine) => new LayeredEngine(engine, this.plan !== null);
  }

  get receiver(): SocketCore {
    return this.#core;
  }

  get countsCiphertext(): boolean {
    return this.encryptedBytesWritten !== undefined;
  }

  /** The channel of the present connection. */
  get channel(): TlsChannel | null {
    return this.#channel?.isValid ? this.#channel : null;
  }

  get isEncrypted(): boolean {
    return this.channel !== null && this.#isAccepted;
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
    this.facts = this.#channel = null;
    this.errors = [];
    this.#isAccepted = false;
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
      this.#channel = new TlsChannel(engine.lower, this, activeBackend(), this.#settings(), { unsent, unread });
    } catch (error) {
      return this.#fail(failure(SocketError.SslInvalidUserDataError, `Cannot start TLS: ${(error as Error).message}`));
    }
    if (this.#waivesAll === 'next') this.#waivesAll = this.#channel;
    engine.interpose(this.#channel);
    core.buffers.resumeReading();
    engine.setWriteNotification(core.buffers.unsent.size > 0);
    this.modeChanged?.emit(mode);
  }

  /** Blocks until the connection, which is or is going to be encrypted, is so. */
  wait(deadline: Deadline): boolean {
    const core = this.#core;
    if (core.isConnecting() && !core.socket.waitForConnected(deadline.toMsecs())) return false;
    // A slot of `stateChanged` runs before the handshake would begin.
    if (this.mode === UnencryptedMode) this.start(SslClientMode);
    if (!this.isEncrypted && this.channel?.waitForHandshake(deadline) === false) core.report(Failures.waitTimedOut);
    return this.isEncrypted;
  }

  pskProvider(): PskProvider | null {
    const signal = this.preSharedKeyAuthenticationRequired;
    if (!signal?.isConnected()) return null;
    const ownHint = this.mode === SslServerMode ? this.#used.configuration.preSharedKeyIdentityHint() : null;
    return (name) => {
      const authenticator = QSslPreSharedKeyAuthenticator.asking(ownHint ?? name, ownHint ? name : NO_BYTES);
      signal.emit(authenticator);
      return { identity: authenticator.identity(), key: authenticator.preSharedKey() };
    };
  }

  onHandshake({ chain: ders, faults, protocol, cipher, nextProtocol }: Handshake): void {
    const channel = this.#channel;
    const { configuration, hostName } = this.#used;
    const chain = ders.map((der) => QSslCertificate.fromCheckedDer(der));
    this.facts = { chain, protocol, cipher, nextProtocol, hostName, ticket: channel?.ticket ?? null };

    const [certificate] = chain;
    const isChecked = certificate && configuration.peerVerifyMode() !== PeerVerifyMode.VerifyNone;
    const ofChain = isChecked ? faults.map((fault) => QSslError.fromFault(fault)) : [];
    if (!certificate && this.#mustVerify()) ofChain.push(new QSslError(SslError.NoPeerCertificate));
    // As in Qt, a wrong name is reported whatever the verify mode.
    const ofName = certificate && this.mode === SslClientMode ? nameErrors(certificate, hostName) : [];
    this.errors = [...ofName, ...ofChain];

    for (const error of [...ofChain, ...ofName]) if (this.channel === channel) this.peerVerifyError?.emit(error);
    if (this.channel === channel && this.errors.length > 0) this.sslErrors?.emit([...this.errors]);
    if (this.channel !== channel || this.#isAccepted) return;
    if (this.#mayGoOn()) this.#accept();
    else if (this.#core.socket.pauseMode() !== PauseMode.PauseOnSslErrors) this.#refuse();
    // A pause can outlast the peer's patience, so only an end of the handshake that names us waits for it.
    else if (this.mode === SslServerMode || configuration.localCertificate().isNull()) channel?.release();
  }

  onResume(): void {
    if (this.#mayGoOn()) this.#accept();
    else this.#refuse();
  }

  onHandshakeFailed(cause: Failure): void {
    this.#fail(cause, cause.code === SocketError.SslHandshakeFailedError);
  }

  onAlert({ isSent, level, type, description }: Alert): void {
    (isSent ? this.alertSent : this.alertReceived)?.emit(level, type, description);
  }

  onTicket(): void {
    this.facts &&= { ...this.facts, ticket: this.#channel?.ticket ?? null };
    this.newSessionTicketReceived?.emit();
  }

  onCiphertextSent(count: number): void {
    this.encryptedBytesWritten?.emit(count);
  }

  #settings(): SessionSettings {
    const { configuration, hostName } = this.#used;
    const isServer = this.mode === SslServerMode;
    const { credentials } = configuration;
    const options = configuration.optionsFor(hostName);
    const hasPsk = this.preSharedKeyAuthenticationRequired?.isConnected() === true || options.identityHint.length > 0;
    if (isServer && credentials.chain.length === 0 && !hasPsk) throw new Error('a server needs a local certificate');
    return { isServer, credentials, options, serverName: isServer ? '' : toServerName(hostName) };
  }

  #mustVerify(): boolean {
    const verifyMode = this.#used.configuration.peerVerifyMode();
    return verifyMode === PeerVerifyMode.AutoVerifyPeer
      ? this.mode === SslClientMode
      : verifyMode === PeerVerifyMode.VerifyPeer;
  }

  #mayGoOn(): boolean {
    if (!this.#mustVerify() || (this.waived.length === 0 && this.#waivesAll === this.#channel)) return true;
    return this.errors.every((error) => this.#isListed(error));
  }

  #isListed(error: QSslError): boolean {
    return this.waived.some((waived) => waived.equals(error));
  }

  #accept(): void {
    const { plan, channel } = this;
    this.#isAccepted = true;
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
