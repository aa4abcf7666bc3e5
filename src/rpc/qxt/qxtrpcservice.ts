import { checkInteger, describe } from '../../core/checks.js';
import { kFinalize, kLifecycle, Lifecycle } from '../../core/internal.js';
import { qWarning } from '../../core/messages.js';
import { QObject } from '../../core/qobject.js';
import { Signal } from '../../core/signal.js';
import type { QVariant } from '../../datastream/values/qvariant.js';
import { QIODevice } from '../../io/qiodevice.js';
import { checkDevice, retireDevice } from '../devices.js';
import { quoted, type QxtRPCError } from '../errors.js';
import { requestError } from '../pending-calls.js';
import { kLimits, RpcEndpoint } from '../rpc-endpoint.js';
import { ClientList } from '../connections/client-list.js';
import { Exchange } from './exchange.js';
import { canonicalName, checkName, Method, methodNamed } from './method.js';
import { QxtAbstractConnectionManager } from '../connections/qxtabstractconnectionmanager.js';
import { QxtAbstractSignalSerializer } from './serializers.js';
import { methodForSignal, SignalTable } from './signal-table.js';
import type { CallArguments, QxtRPCRole, RemoteSlot, RequestOptions, VariantSlot } from './types.js';
import { Upstream } from '../connections/upstream.js';

/** @internal */
export const kParts = Symbol('parts');

const CALL = 'QxtRPCService.call';

/**
 * Carries signals and calls between programs. Call `setDevice` to make it a client, or `setConnectionManager` to make
 * it a server. On a server, each slot gets the client's id as its first argument; write `new QxtRPCService<'server'>()`
 * to tell TypeScript so.
 */
export class QxtRPCService<Role extends QxtRPCRole = 'client'> extends RpcEndpoint {
  /** Emitted when a client has connected and is listed. */
  readonly clientConnected: Signal<[clientId: number]> = new Signal(this, 'clientConnected(quint64)');
  /** Emitted once for each client, whoever ended the connection, when it is no longer listed. */
  readonly clientDisconnected: Signal<[clientId: number]> = new Signal(this, 'clientDisconnected(quint64)');
  readonly #exchange = new Exchange(this[kLimits]);
  readonly #signals = new SignalTable(this);
  readonly #upstream = new Upstream(this.#exchange);
  readonly #clients = new ClientList(this.#exchange, {
    connected: (clientId) => this.clientConnected.emit(clientId),
    disconnected: (clientId) => this.clientDisconnected.emit(clientId),
  });
  /** @internal */
  readonly [kParts] = { exchange: this.#exchange, upstream: this.#upstream, clients: this.#clients };

  constructor(parent?: QObject | null);
  /** A client over `device`. */
  constructor(device: QIODevice, parent?: QObject | null);
  constructor(first: QObject | null = null, parent: QObject | null = null) {
    super(first instanceof QIODevice ? parent : first);
    if (first instanceof QIODevice) this.#setDevice(first);
  }

  /** Emitted for every call that arrives, whatever its name, before its slots. The name is as it was on the wire. */
  get callReceived(): Signal<[name: string, args: QVariant[], clientId: number | null]> {
    return (this.#exchange.callReceived ??= new Signal(this, 'callReceived(QString,QVariantList,quint64)'));
  }

  /**
   * Emitted for each refused frame, rejected call, failed slot and dropped connection. Each is also logged as a
   * warning.
   */
  get errorOccurred(): Signal<[error: QxtRPCError]> {
    return (this.#exchange.errorOccurred ??= new Signal(this, 'errorOccurred(QxtRPCError)'));
  }

  /**
   * Sends each emission as a call, under the signal's signature or under `name`. Returns false if its owner was
   * destroyed.
   */
  attachSignal<Args extends unknown[]>(signal: Signal<Args>, name?: string): boolean {
    const method = methodForSignal(signal, name);
    this.#exchange.protocol.encoder()?.checkCount(method.parameters?.length ?? 0);
    return this.#signals.attach(signal, method, (args) => this.#sendToAll(method, args));
  }

  /** Runs a function, or emits a signal, for each call of that name. Returns false for a refused `UniqueConnection`. */
  attachSlot<Name extends string>(name: Name, slot: RemoteSlot<Role, NoInfer<Name>>, type?: number): boolean;
  /**
   * Attaches a slot that runs with `receiver` as `this`, until `receiver` is destroyed. `type` is a
   * `Qt.ConnectionType`.
   */
  attachSlot<Name extends string>(
    name: Name,
    receiver: QObject,
    slot: RemoteSlot<Role, NoInfer<Name>>,
    type?: number,
  ): boolean;
  attachSlot(name: string, ...rest: unknown[]): boolean {
    return this.#exchange.slots.attach(name, rest, false);
  }

  /** Like `attachSlot`, but the slot gets the QVariants themselves. */
  attachVariantSlot(name: string, slot: VariantSlot<Role>, type?: number): boolean;
  /**
   * Attaches a slot that gets the QVariants themselves and runs with `receiver` as `this`, until `receiver` is
   * destroyed.
   */
  attachVariantSlot(name: string, receiver: QObject, slot: VariantSlot<Role>, type?: number): boolean;
  attachVariantSlot(name: string, ...rest: unknown[]): boolean {
    return this.#exchange.slots.attach(name, rest, true);
  }

  /** Detaches the signals and the slots of an object. Destroying it does that too. */
  detachObject(object: QObject): void {
    this.detachSignals(object);
    this.detachSlots(object);
  }

  /** Inside a slot, detaches the object whose signal called it. */
  detachSender(): void {
    const sender = this.sender();
    if (sender) this.detachObject(sender);
  }

  /** Detaches the signals of an object. */
  detachSignals(object: QObject): void {
    if (!(object instanceof QObject)) throw new TypeError(`Expected a QObject, not ${describe(object)}`);
    this.#signals.detach(object);
  }

  /** Detaches the slots of a receiver, those under a name, or one function or signal wherever it is attached. */
  detachSlots(what: QObject | string | ((...args: never) => unknown) | { emit: (...args: never) => void }): void {
    if (typeof what === 'string') {
      const name = canonicalName(what);
      this.#exchange.slots.detachWhere((slot) => slot.route.name === name);
    } else if (what instanceof QObject || what instanceof Signal || typeof what === 'function') {
      this.#exchange.slots.detachWhere((slot) => slot.receiver === what || slot.target === what);
    } else {
      throw new TypeError(`Expected a QObject, a name or a slot, not ${describe(what)}`);
    }
  }

  /**
   * Calls a slot of the server, or of every client. If `name` is a signature, such as `'add(int,int)'`, the arguments
   * are sent as those types. Otherwise their types are inferred.
   */
  call<Name extends string>(name: Name, ...args: CallArguments<NoInfer<Name>>): void;
  /** Calls one client, or several. An unknown id is ignored with a warning. */
  call<Name extends string>(
    clients: number | readonly number[],
    name: Name,
    ...args: CallArguments<NoInfer<Name>>
  ): void;
  call(first: string | number | readonly number[], ...args: unknown[]): void {
    if (typeof first === 'string') this.#callAll(methodNamed(first), args);
    else this.#callClients(first, methodNamed(args.shift() as string), args);
  }

  /** Calls every client but one. */
  callExcept<Name extends string>(clientId: number, name: Name, ...args: CallArguments<NoInfer<Name>>): void;
  callExcept(clientId: number, name: string, ...args: unknown[]): void {
    checkInteger('clientId', clientId, 0);
    const others = [...this.#clients.links.values()].filter((link) => link.clientId !== clientId);
    this.#exchange.sendToEach(others, methodNamed(name), args);
    if (!this.isServer()) qWarning('QxtRPCService.callExcept', 'Not a server');
  }

  /** Like `call`, but sends the name exactly as given, and always infers the types of the arguments. */
  callVerbatim(name: string, args: readonly unknown[], clients?: number | readonly number[]): void {
    checkName(name);
    if (!Array.isArray(args)) throw new TypeError(`args must be an array, not ${describe(args)}`);
    if (clients === undefined) this.#callAll(new Method(name), args);
    else this.#callClients(clients, new Method(name), args);
  }

  /**
   * Calls a slot of the server, and resolves with what that returns. Rejects with a QxtRPCError if the slot fails or is
   * missing, if the time runs out, or if the connection ends. For a timeout or an AbortSignal, pass
   * `{ name, timeout, signal }` in place of the name.
   */
  request<Name extends string>(
    name: Name | RequestOptions<Name>,
    ...args: CallArguments<NoInfer<Name>>
  ): Promise<unknown>;
  /** Calls a slot of one client, and resolves with what that returns. */
  request<Name extends string>(
    clientId: number,
    name: Name | RequestOptions<Name>,
    ...args: CallArguments<NoInfer<Name>>
  ): Promise<unknown>;
  request(first: unknown, ...args: unknown[]): Promise<unknown> {
    // An async function would take three more turns of the microtask queue for each answer.
    try {
      return typeof first === 'number' ? this.#request(first, args.shift(), args) : this.#request(null, first, args);
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  /** The ids of the clients, oldest first. */
  clients(): number[] {
    return [...this.#clients.links.keys()];
  }

  /** Whether its device is connected or connecting. */
  isClient(): boolean {
    return this.#upstream.link !== null;
  }

  /** Whether it accepts clients, or has some. */
  isServer(): boolean {
    return this.#clients.isServer();
  }

  /** The device that leads to the server, or null. */
  device(): QIODevice | null {
    return this.#upstream.device;
  }

  /**
   * Makes this a client that talks through `device`, which is open or is a socket that you will connect. The service
   * owns the device, and closes the previous one.
   */
  setDevice(device: QIODevice | null): void {
    this.#setDevice(device);
  }

  /** Takes the device away from the service and returns it, still open and with its unread bytes. */
  takeDevice(): QIODevice | null {
    return this.#upstream.release((device) => device.setParent(null));
  }

  /** What turns calls into bytes; a QxtDataStreamSignalSerializer by default. */
  serializer(): QxtAbstractSignalSerializer {
    return this.#exchange.protocol.serializer;
  }

  /** Sets `serializer()`, for all connections and from their next frame on. */
  setSerializer(serializer: QxtAbstractSignalSerializer): void {
    if (!(serializer instanceof QxtAbstractSignalSerializer)) {
      throw new TypeError(`Expected a QxtAbstractSignalSerializer, not ${describe(serializer)}`);
    }
    this.#exchange.protocol.serializer = serializer;
  }

  /** Where clients come from, or null. */
  connectionManager(): QxtAbstractConnectionManager | null {
    return this.#clients.manager;
  }

  /**
   * Makes this a server for the clients of a connection manager. The service owns the manager, and destroys the
   * previous one with its connections.
   */
  setConnectionManager(manager: QxtAbstractConnectionManager | null): void {
    if (manager !== null && !(manager instanceof QxtAbstractConnectionManager)) {
      throw new TypeError(`Expected a QxtAbstractConnectionManager or null, not ${describe(manager)}`);
    }
    const before = this.#clients.manager;
    if (manager === before || (manager && !this.#isAlive())) return;
    manager?.setParent(this);
    before?.destroy();
    this.#clients.setManager(manager);
  }

  /** Disconnects from the server and from every client. Listening goes on. */
  disconnectAll(): void {
    this.#upstream.release(retireDevice);
    this.#clients.disconnectAll();
  }

  /** Disconnects a client, which still gets the calls made so far. An unknown id is ignored with a warning. */
  disconnectClient(clientId: number): void {
    if (this.#clients.find('QxtRPCService.disconnectClient', clientId)) this.#clients.manager?.disconnect(clientId);
  }

  /** Disconnects from the server, which still gets the calls made so far. */
  disconnectServer(): void {
    if (!this.#upstream.release(retireDevice)) qWarning('QxtRPCService.disconnectServer', 'Not connected to a server');
  }

  /** @internal */
  override [kFinalize](): void {
    this.#upstream.release(retireDevice);
    this.#clients.manager?.destroy();
    this.#exchange.slots.detachWhere(() => true);
  }

  #isAlive(): boolean {
    if (this[kLifecycle] === Lifecycle.Alive) return true;
    qWarning('QxtRPCService', 'A destroyed service cannot be used again');
    return false;
  }

  #setDevice(device: QIODevice | null): void {
    if (device !== null) checkDevice(device);
    if (device === this.#upstream.device) return;
    // A slot that hears of the disconnect may set a device too. This one wins.
    this.#upstream.release(retireDevice);
    if (!device || !this.#isAlive()) return;
    this.#upstream.release(retireDevice);
    device.setParent(this);
    this.#upstream.hold(device);
  }

  #request(clientId: number | null, what: unknown, args: readonly unknown[]): Promise<unknown> {
    const request = this.#exchange.requests.prepare(what, args);
    const link = clientId === null ? this.#upstream.link : this.#clients.links.get(clientId);
    if (link) return this.#exchange.requests.ask(link, request);
    const hint = this.isServer() ? '. A server names the client first' : '';
    const reason = clientId === null ? `Not connected${hint}` : `There is no client ${clientId}`;
    throw requestError('Disconnected', request.name, reason, clientId);
  }

  #sendToAll(method: Method, args: readonly unknown[]): void {
    const { link } = this.#upstream;
    const { links } = this.#clients;
    if (links.size === 0) this.#exchange.send(link, method, args);
    else this.#exchange.sendToEach(link ? [...links.values(), link] : links.values(), method, args);
  }

  #callAll(method: Method, args: readonly unknown[]): void {
    const isConnected = this.#upstream.link !== null || this.#clients.isServer();
    this.#sendToAll(method, args);
    if (!isConnected) qWarning(CALL, `Not connected, so ${quoted(method.name)} was not sent`);
  }

  #callClients(clients: number | readonly number[], method: Method, args: readonly unknown[]): void {
    if (typeof clients === 'number') return this.#exchange.send(this.#clients.find(CALL, clients), method, args);
    if (!Array.isArray(clients)) throw new TypeError(`Expected a name or client ids, not ${describe(clients)}`);
    const links = clients.flatMap((clientId: number) => this.#clients.find(CALL, clientId) ?? []);
    this.#exchange.sendToEach(links, method, args);
  }
}
