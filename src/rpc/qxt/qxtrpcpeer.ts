import { checkInteger, checkPort } from '../../core/checks.js';
import { qWarning } from '../../core/messages.js';
import type { QObject } from '../../core/qobject.js';
import { Signal } from '../../core/signal.js';
import type { QVariant } from '../../datastream/values/qvariant.js';
import { SocketOption, type SocketError } from '../../engine/socket-types.js';
import type { QIODevice } from '../../io/qiodevice.js';
import { QAbstractSocket } from '../../network/qabstractsocket.js';
import { QTcpSocket } from '../../network/qtcpsocket.js';
import { QHostAddress, toAddress, type AddressLike } from '../../values/qhostaddress.js';
import { copyProxy, QNetworkProxy, type ProxyType } from '../../values/qnetworkproxy.js';
import { methodsOf } from './protocol.js';
import { kForget } from '../connections/qxtabstractconnectionmanager.js';
import { kParts, QxtRPCService } from './qxtrpcservice.js';
import { QxtTcpConnectionManager } from '../connections/qxttcpconnectionmanager.js';
import type { DeserializedData } from './serializers.js';
import type { CallArguments, QxtRPCRole } from './types.js';

/** The roles of libqxt 0.2, and `Auto` for the behaviour of 0.6. */
export enum RPCTypes {
  /** Listens, and has many clients. */
  Server = 0,
  /** Connects to a server. */
  Client = 1,
  /** Listens or connects, and has one connection at a time. Its slots get no client id. */
  Peer = 2,
  /** `listen` makes it a server, and `connect` a client. */
  Auto = 3,
}

/**
 * A QxtRPCService over TCP, with the members of both libqxt 0.6 and 0.2. On a server, each slot gets the client's id as
 * its first argument; write `new QxtRPCPeer<'server'>()` to tell TypeScript so.
 */
export class QxtRPCPeer<Role extends QxtRPCRole = 'client'> extends QxtRPCService<Role> {
  static readonly RPCTypes = RPCTypes;
  static readonly Server = RPCTypes.Server;
  static readonly Client = RPCTypes.Client;
  static readonly Peer = RPCTypes.Peer;
  static readonly Auto = RPCTypes.Auto;

  /** Emitted when the connection to a server is made. */
  readonly connectedToServer: Signal = new Signal(this, 'connectedToServer()');
  /** Emitted once after each `connectedToServer`, whoever ended the connection. */
  readonly disconnectedFromServer: Signal = new Signal(this, 'disconnectedFromServer()');
  /** Emitted when the socket to the server fails. A close by the server counts, as `RemoteHostClosedError`. */
  readonly serverError: Signal<[error: SocketError]> = new Signal(this, 'serverError(QAbstractSocket::SocketError)');
  /** Emitted with `connectedToServer`, and when a `Peer` accepts a connection. */
  readonly peerConnected: Signal = new Signal(this, 'peerConnected()');
  /** Emitted once after each `peerConnected`. */
  readonly peerDisconnected: Signal = new Signal(this, 'peerDisconnected()');
  /** Emitted with `serverError`, and for the sockets that a `Peer` or a `Server` accepted. */
  readonly peerError: Signal<[error: SocketError]> = new Signal(this, 'peerError(QAbstractSocket::SocketError)');
  #type = RPCTypes.Auto;
  #proxy: QNetworkProxy | null = null;
  #accepted: QIODevice | null = null;

  constructor(parent?: QObject | null);
  /** With one of libqxt 0.2's roles. */
  constructor(type: RPCTypes, parent?: QObject | null);
  constructor(first: RPCTypes | QObject | null = null, parent: QObject | null = null) {
    if (typeof first === 'number') checkType(first);
    super();
    this.setParent(typeof first === 'number' ? parent : first);
    if (typeof first === 'number') this.#type = first;
    const { exchange, upstream, clients } = this[kParts];
    exchange.protocol.putInFront(this, STOCK);
    clients.admit = (device, clientId) => this.#admit(device, clientId);
    clients.setManager(new QxtTcpConnectionManager(this));
    let isToServer = false;
    upstream.listener = {
      connected: () => {
        isToServer = upstream.device !== this.#accepted;
        this.peerConnected.emit();
        if (isToServer) this.connectedToServer.emit();
      },
      disconnected: () => {
        const wasToServer = isToServer;
        this.peerDisconnected.emit();
        if (wasToServer) this.disconnectedFromServer.emit();
      },
      failed: (error) => {
        if (upstream.device !== this.#accepted) this.serverError.emit(error);
        this.peerError.emit(error);
      },
    };
  }

  /** The role; `Auto` by default. */
  rpcType(): RPCTypes {
    return this.#type;
  }

  /** Sets the role. Ignored with a warning while connected or listening. */
  setRPCType(type: RPCTypes): void {
    checkType(type);
    if (type === this.#type) return;
    if (this.isClient() || this.isServer()) qWarning('QxtRPCPeer.setRPCType', 'Called while connected or listening');
    else this.#type = type;
  }

  /** Starts to connect. Calls made meanwhile are queued. In the `Auto` role it replaces an earlier connection. */
  connect(host: AddressLike, port: number): void {
    const hostName = typeof host === 'string' ? host : toAddress(host).toString();
    checkPort(port);
    const refusal = this.#whyNotConnect();
    if (refusal) return qWarning('QxtRPCPeer.connect', refusal);
    const socket = this.createSocket();
    if (this.#proxy) socket.setProxy(this.#proxy);
    this.setDevice(socket);
    if (this.device() === socket) socket.connectToHost(hostName, port);
  }

  /** Starts to listen. Port 0 picks one. If it returns false, a warning or `errorString()` says why. */
  listen(address: AddressLike = QHostAddress.Any, port = 0): boolean {
    const manager = this.#tcpManager();
    const isClient = this.#type === RPCTypes.Client || (this.#type === RPCTypes.Auto && this.isClient());
    if (manager && !isClient) return manager.listen(address, port);
    qWarning('QxtRPCPeer.listen', isClient ? 'A client cannot listen' : 'There is no QxtTcpConnectionManager');
    return false;
  }

  /** Stops listening. The clients stay. */
  stopListening(): void {
    if (this.#type === RPCTypes.Client) qWarning('QxtRPCPeer.stopListening', 'A client does not listen');
    else this.#tcpManager()?.stopListening();
  }

  /** The port that it listens on, or 0. */
  serverPort(): number {
    return this.#tcpManager()?.serverPort() ?? 0;
  }

  /** Describes the last error of its device. If it has no device, the last error of listening. */
  errorString(): string {
    return this.device()?.errorString() ?? this.#tcpManager()?.tcpServer().errorString() ?? '';
  }

  /** A copy of the proxy setting for `connect`. The connection manager has the one for `listen`. */
  proxy(): QNetworkProxy {
    return copyProxy(this.#proxy ?? QNetworkProxy.DefaultProxy);
  }

  /** Sets the proxy for the next `connect`. */
  setProxy(proxy: QNetworkProxy | ProxyType): void {
    this.#proxy = copyProxy(proxy);
  }

  /** libqxt 0.2: disconnects that client or, without an id, the server or the peer. */
  disconnectPeer(clientId?: number): void {
    if (clientId !== undefined && clientId !== -1) this.disconnectClient(clientId);
    else if (this.device()) this.disconnectServer();
    else qWarning('QxtRPCPeer.disconnectPeer', this.clients().length > 0 ? 'A server needs an id' : 'Not connected');
  }

  /** libqxt 0.2's name for `call(clientId, …)`. */
  callClient<Name extends string>(clientId: number, name: Name, ...args: CallArguments<NoInfer<Name>>): void {
    checkInteger('clientId', clientId, 0);
    this.call<Name>(clientId, name, ...args);
  }

  /** libqxt 0.2's name for `call(clientIds, …)`. */
  callClientList<Name extends string>(
    clientIds: readonly number[],
    name: Name,
    ...args: CallArguments<NoInfer<Name>>
  ): void {
    this.call<Name>([...clientIds], name, ...args);
  }

  /** libqxt 0.2's name for `callExcept`. */
  callClientsExcept<Name extends string>(clientId: number, name: Name, ...args: CallArguments<NoInfer<Name>>): void {
    this.callExcept<Name>(clientId, name, ...args);
  }

  /** The frame of a call, by default the serializer's. Override this and the next two to speak another protocol. */
  serialize(name: string, args: readonly QVariant[]): Uint8Array {
    return this.serializer().serialize(name, args);
  }

  /** Whether `data` starts with a whole frame. Do not keep `data` after returning. */
  canDeserialize(data: Buffer): boolean {
    return this.serializer().canDeserialize(data);
  }

  /** Reads the first frame of `data`. Do not keep `data` after returning. An exception counts as a protocol error. */
  deserialize(data: Buffer): DeserializedData {
    return this.serializer().deserialize(data);
  }

  /** Makes the socket for each `connect`. */
  protected createSocket(): QTcpSocket {
    const socket = new QTcpSocket();
    // Calls are gathered for a pass of the loop anyway, so Nagle's algorithm would only delay them.
    socket.setSocketOption(SocketOption.LowDelayOption, true);
    return socket;
  }

  #tcpManager(): QxtTcpConnectionManager | null {
    const manager = this.connectionManager();
    return manager instanceof QxtTcpConnectionManager ? manager : null;
  }

  #whyNotConnect(): string | null {
    if (this.#type === RPCTypes.Auto) return this.isServer() ? 'A server cannot connect' : null;
    if (this.#type === RPCTypes.Server) return 'A server cannot connect';
    // A socket that is just reporting its failure is as good as gone.
    const device = this.device();
    return this.isClient() && !(device instanceof QAbstractSocket && !device.isValid()) ? 'Already connected' : null;
  }

  #admit(device: QIODevice, clientId: number): boolean {
    if (this.#type === RPCTypes.Server && device instanceof QAbstractSocket) {
      device.errorOccurred.connect(
        this,
        (error) => this[kParts].clients.links.has(clientId) && this.peerError.emit(error),
      );
    }
    if (this.#type !== RPCTypes.Peer) return true;
    if (this.isClient()) {
      this.connectionManager()?.disconnect(clientId);
    } else {
      this.connectionManager()?.[kForget](clientId);
      this.setDevice((this.#accepted = device));
    }
    return false;
  }
}

const STOCK = methodsOf(QxtRPCPeer.prototype);

function checkType(type: RPCTypes): void {
  checkInteger('type', type, RPCTypes.Server, RPCTypes.Auto);
}
