import { checkInteger, checkTimeout } from '../core/checks.js';
import { Timeout } from '../core/event-loop.js';
import { QObject } from '../core/qobject.js';
import { ConnectionType } from '../core/qt.js';
import { Signal } from '../core/signal.js';
import { failure } from '../engine/failures.js';
import { SocketError } from '../engine/socket-types.js';
import { QTcpServer } from '../network/qtcpserver.js';
import { kCore } from '../network/socket/core.js';
import { checkInstance } from './checks.js';
import type { AlertLevel, AlertType } from './qssl.js';
import { QSslConfiguration } from './qsslconfiguration.js';
import type { QSslError } from './qsslerror.js';
import type { QSslPreSharedKeyAuthenticator } from './qsslpresharedkeyauthenticator.js';
import { QSslSocket } from './qsslsocket.js';

const handshakeTimedOut = failure(SocketError.SocketTimeoutError, 'The TLS handshake timed out');

/**
 * A TCP server that encrypts each connection before it queues it. Take the sockets in a slot of
 * `pendingConnectionAvailable`, because `newConnection` is emitted before the handshake. Unfinished handshakes count
 * towards `maxPendingConnections()`.
 */
export class QSslServer extends QTcpServer {
  /** For each socket that is not encrypted yet, the context of our connections to it. */
  readonly #handshakes = new Map<QSslSocket, QObject>();
  #configuration = QSslConfiguration.defaultConfiguration();
  #handshakeTimeout = 5000;
  #maxPending = super.maxPendingConnections();
  #isPaused = false;
  #started: Signal<[socket: QSslSocket]> | undefined;
  #errorOccurred: Signal<[socket: QSslSocket, error: SocketError]> | undefined;
  #peerVerifyError: Signal<[socket: QSslSocket, error: QSslError]> | undefined;
  #sslErrors: Signal<[socket: QSslSocket, errors: QSslError[]]> | undefined;
  #alertSent: Signal<[socket: QSslSocket, level: AlertLevel, type: AlertType, description: string]> | undefined;
  #alertReceived: Signal<[socket: QSslSocket, level: AlertLevel, type: AlertType, description: string]> | undefined;
  #pskRequired: Signal<[socket: QSslSocket, authenticator: QSslPreSharedKeyAuthenticator]> | undefined;

  /** Emitted when a client's first bytes have come and its handshake has begun. */
  get startedEncryptionHandshake(): Signal<[socket: QSslSocket]> {
    return (this.#started ??= new Signal(this, 'startedEncryptionHandshake(QSslSocket*)'));
  }

  /** Emitted when a handshake has failed or timed out. The socket is destroyed afterwards. */
  get errorOccurred(): Signal<[socket: QSslSocket, error: SocketError]> {
    return (this.#errorOccurred ??= new Signal(this, 'errorOccurred(QSslSocket*,QAbstractSocket::SocketError)'));
  }

  /** Emitted for each problem of a client's certificates, before `sslErrors`. */
  get peerVerifyError(): Signal<[socket: QSslSocket, error: QSslError]> {
    return (this.#peerVerifyError ??= new Signal(this, 'peerVerifyError(QSslSocket*,QSslError)'));
  }

  /** Emitted with the problems of a client's certificates. A slot may ignore them on the socket. */
  get sslErrors(): Signal<[socket: QSslSocket, errors: QSslError[]]> {
    return (this.#sslErrors ??= new Signal(this, 'sslErrors(QSslSocket*,QList<QSslError>)'));
  }

  /** Emitted for an alert that is sent during a handshake. */
  get alertSent(): Signal<[socket: QSslSocket, level: AlertLevel, type: AlertType, description: string]> {
    return (this.#alertSent ??= new Signal(this, 'alertSent(QSslSocket*,QSsl::AlertLevel,QSsl::AlertType,QString)'));
  }

  /** Emitted for an alert that is received during a handshake. */
  get alertReceived(): Signal<[socket: QSslSocket, level: AlertLevel, type: AlertType, description: string]> {
    const signature = 'alertReceived(QSslSocket*,QSsl::AlertLevel,QSsl::AlertType,QString)';
    return (this.#alertReceived ??= new Signal(this, signature));
  }

  /** Emitted when a client has named a pre-shared key. Set the key on `authenticator` in the slot. */
  get preSharedKeyAuthenticationRequired(): Signal<[socket: QSslSocket, authenticator: QSslPreSharedKeyAuthenticator]> {
    const signature = 'preSharedKeyAuthenticationRequired(QSslSocket*,QSslPreSharedKeyAuthenticator*)';
    return (this.#pskRequired ??= new Signal(this, signature));
  }

  /** A copy of the settings. */
  sslConfiguration(): QSslConfiguration {
    return new QSslConfiguration(this.#configuration);
  }

  /**
   * Sets the settings for future clients, and copies them. They must have a local certificate and its private key,
   * unless you use pre-shared keys.
   */
  setSslConfiguration(configuration: QSslConfiguration): void {
    checkInstance(configuration, QSslConfiguration);
    this.#configuration = new QSslConfiguration(configuration);
  }

  /** How long a client may take to finish its handshake, in milliseconds from when it is accepted; 5,000 by default. */
  handshakeTimeout(): number {
    return this.#handshakeTimeout;
  }

  /** Sets `handshakeTimeout()` for future clients; -1 means no limit. */
  setHandshakeTimeout(msecs: number): void {
    checkTimeout(msecs);
    this.#handshakeTimeout = msecs;
  }

  /** Takes the oldest encrypted socket. */
  override nextPendingConnection(): QSslSocket | null {
    return super.nextPendingConnection() as QSslSocket | null;
  }

  override maxPendingConnections(): number {
    return this.#maxPending;
  }

  override setMaxPendingConnections(count: number): void {
    checkInteger('count', count, 0);
    this.#maxPending = count;
    this.#shareQueue();
  }

  override pauseAccepting(): void {
    this.#isPaused = true;
    super.pauseAccepting();
  }

  override resumeAccepting(): void {
    this.#isPaused = false;
    super.resumeAccepting();
  }

  /** Stops listening, and also destroys the sockets that have not finished their handshake. */
  override close(): void {
    super.close();
    this.#isPaused = false;
    for (const socket of [...this.#handshakes.keys()]) socket.destroy();
  }

  protected override incomingConnection(descriptor: number): void {
    const socket = new QSslSocket(this);
    socket.setSslConfiguration(this.#configuration);
    if (!socket.setSocketDescriptor(descriptor)) return socket.destroy();
    const context = new QObject();
    this.#handshakes.set(socket, context);
    this.#shareQueue();

    if (this.#handshakeTimeout !== -1) {
      const timer = new Timeout(() => this.#timeOut(socket), this.#handshakeTimeout).unref();
      context.destroyed.connect(() => timer.cancel());
    }
    socket.readyRead.connect(context, () => this.#begin(socket, context), ConnectionType.SingleShotConnection);
    socket.peerVerifyError.connect(context, (error) => this.#peerVerifyError?.emit(socket, error));
    socket.sslErrors.connect(context, (errors) => this.#sslErrors?.emit(socket, errors));
    socket.errorOccurred.connect(context, (error) => this.#errorOccurred?.emit(socket, error));
    socket.destroyed.connect(context, () => this.#forget(socket));
    socket.disconnected.connect(context, () => {
      this.#forget(socket);
      socket.deleteLater();
    });
    socket.encrypted.connect(context, () => {
      this.#forget(socket);
      this.addPendingConnection(socket);
    });
  }

  #begin(socket: QSslSocket, context: QObject): void {
    const [sent, received, pskRequired] = [this.#alertSent, this.#alertReceived, this.#pskRequired];
    if (sent) socket.alertSent.connect(context, (...alert) => sent.emit(socket, ...alert));
    if (received) socket.alertReceived.connect(context, (...alert) => received.emit(socket, ...alert));
    if (pskRequired?.isConnected()) {
      socket.preSharedKeyAuthenticationRequired.connect(context, (each) => pskRequired.emit(socket, each));
    }
    socket.startServerEncryption();
    if (this.#handshakes.has(socket)) this.#started?.emit(socket);
  }

  #timeOut(socket: QSslSocket): void {
    this.#forget(socket);
    socket[kCore].setFailure(handshakeTimedOut);
    socket.abort();
    this.#errorOccurred?.emit(socket, SocketError.SocketTimeoutError);
    socket.deleteLater();
  }

  #forget(socket: QSslSocket): void {
    this.#handshakes.get(socket)?.destroy();
    this.#handshakes.delete(socket);
    this.#shareQueue();
    if (!this.#isPaused) super.resumeAccepting();
  }

  /** Leaves the queue only the room that handshakes do not take. */
  #shareQueue(): void {
    super.setMaxPendingConnections(Math.max(0, this.#maxPending - this.#handshakes.size));
  }
}
