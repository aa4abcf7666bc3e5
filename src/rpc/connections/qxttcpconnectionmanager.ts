import { kFinalize } from '../../core/internal.js';
import { qWarning } from '../../core/messages.js';
import type { QObject } from '../../core/qobject.js';
import { setAlarm } from '../../engine/native/alarms.js';
import { SocketOption } from '../../engine/socket-types.js';
import type { QIODevice } from '../../io/qiodevice.js';
import { RETRY_ACCEPT_MSECS } from '../../network/acceptor.js';
import { QTcpServer } from '../../network/qtcpserver.js';
import { QTcpSocket } from '../../network/qtcpsocket.js';
import { QHostAddress, type AddressLike } from '../../values/qhostaddress.js';
import type { ProxyType, QNetworkProxy } from '../../values/qnetworkproxy.js';
import { QxtAbstractConnectionManager } from '../connections/qxtabstractconnectionmanager.js';

/** Clients tend to come back all at once. */
const LISTEN_BACKLOG = 1024;

class Listener extends QTcpServer {
  readonly #accept: (descriptor: number) => void;

  constructor(parent: QObject, accept: (descriptor: number) => void) {
    super(parent);
    this.#accept = accept;
  }

  protected override incomingConnection(descriptor: number): void {
    this.#accept(descriptor);
  }
}

/** Takes clients from a TCP port. If accepting fails, as when descriptors run out, it warns and keeps trying. */
export class QxtTcpConnectionManager extends QxtAbstractConnectionManager {
  readonly #server = new Listener(this, (descriptor) => this.#accept(descriptor));
  #hasWarned = false;

  constructor(parent: QObject | null = null) {
    super(parent);
    this.#server.setListenBacklogSize(LISTEN_BACKLOG);
    this.#server.acceptError.connect(() => this.#retryLater());
  }

  /** Starts to listen. Port 0 picks one. If it returns false, `tcpServer().errorString()` says why. */
  listen(address: AddressLike = QHostAddress.Any, port = 0): boolean {
    return this.#server.listen(address, port);
  }

  /** Stops listening. The clients stay. */
  stopListening(): void {
    this.#server.close();
  }

  /** Whether it is listening. */
  isAcceptingConnections(): boolean {
    return this.#server.isListening();
  }

  /** The port that it listens on, or 0. */
  serverPort(): number {
    return this.#server.serverPort();
  }

  /** The listening server, for its address, its options and its errors. */
  tcpServer(): QTcpServer {
    return this.#server;
  }

  /** A copy of the proxy setting. */
  proxy(): QNetworkProxy {
    return this.#server.proxy();
  }

  /** Sets the proxy for the next `listen`. */
  setProxy(proxy: QNetworkProxy | ProxyType): void {
    this.#server.setProxy(proxy);
  }

  /**
   * Makes the device for a new client, by default a QTcpSocket. An override owns the descriptor. It can return null to
   * refuse the client, or to call `addConnection` itself later, for example after a handshake.
   */
  protected incomingConnection(descriptor: number): QIODevice | null {
    const socket = new QTcpSocket(this);
    socket.setSocketDescriptor(descriptor);
    socket.setSocketOption(SocketOption.LowDelayOption, true);
    return socket;
  }

  /** @internal */
  override [kFinalize](): void {
    this.stopListening();
    super[kFinalize]();
  }

  #accept(descriptor: number): void {
    this.#hasWarned = false;
    const device = this.incomingConnection(descriptor);
    if (device) this.addConnection(device);
  }

  #retryLater(): void {
    if (!this.#hasWarned) qWarning('QxtTcpConnectionManager', `Cannot accept for now: ${this.#server.errorString()}`);
    this.#hasWarned = true;
    setAlarm(() => this.#server.resumeAccepting(), RETRY_ACCEPT_MSECS);
  }
}
