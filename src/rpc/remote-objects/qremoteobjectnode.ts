import { checkInteger, checkString, describe, MAX_INT32 } from '../../core/checks.js';
import { DEFAULT_WAIT_MSECS } from '../../core/deadline.js';
import type { AbortOptions } from '../../core/emissions.js';
import { kFinalize } from '../../core/internal.js';
import { QObject } from '../../core/qobject.js';
import { Signal } from '../../core/signal.js';
import type { QIODevice } from '../../io/qiodevice.js';
import { checkDevice } from '../devices.js';
import { announce, QxtRPCError } from '../errors.js';
import { kLimits, RpcEndpoint } from '../rpc-endpoint.js';
import { hasBuiltInScheme, urlText, whyInvalid } from './address.js';
import { NodeErrorCode } from './constants.js';
import type { QRemoteObjectPersistedStore, QRemoteObjectSourceLocation } from './interface-types.js';
import type { RemoteInterface, RemoteObjectInfo } from './interface-types.js';
import { QAbstractItemModelReplica } from './model/qabstractitemmodelreplica.js';
import type { Mirror, Observer } from './replica/mirror.js';
import { restoreProperties, saveProperties } from './replica/persistence.js';
import { QRemoteObjectDynamicReplica } from './replica/qremoteobjectdynamicreplica.js';
import { kLocations, QRemoteObjectRegistry } from './replica/qremoteobjectregistry.js';
import { QRemoteObjectReplica } from './replica/qremoteobjectreplica.js';
import { kAcquire, kFollow, kMakeChild, kRelease, type ReplicaBase } from './replica/replica-base.js';
import { ReplicaSide } from './replica/replica-side.js';
import { interfaceOf } from './types/declared-class.js';
import { MODEL_INTERFACE, REGISTRY_NAME } from './types/qt-interfaces.js';

/** @internal */
export const kReplicaSide = Symbol('replicaSide');
/** @internal */
export const kFail = Symbol('fail');
/** @internal */
export const kHearInstances = Symbol('hearInstances');
/** @internal */
export const kLookFor = Symbol('lookFor');
/** @internal */
export const kUseRegistry = Symbol('useRegistry');

/** Connects to hosts of Qt Remote Objects, and gives replicas of their objects. It keeps the process alive until it is destroyed. */
export class QRemoteObjectNode extends RpcEndpoint {
  /** The enum of `lastError()`. */
  static readonly ErrorCode = NodeErrorCode;
  static readonly NoError = NodeErrorCode.NoError;
  static readonly RegistryNotAcquired = NodeErrorCode.RegistryNotAcquired;
  static readonly RegistryAlreadyHosted = NodeErrorCode.RegistryAlreadyHosted;
  static readonly NodeIsNoServer = NodeErrorCode.NodeIsNoServer;
  static readonly ServerAlreadyCreated = NodeErrorCode.ServerAlreadyCreated;
  static readonly UnintendedRegistryHosting = NodeErrorCode.UnintendedRegistryHosting;
  static readonly OperationNotValidOnClientNode = NodeErrorCode.OperationNotValidOnClientNode;
  static readonly SourceNotRegistered = NodeErrorCode.SourceNotRegistered;
  static readonly MissingObjectName = NodeErrorCode.MissingObjectName;
  static readonly HostUrlInvalid = NodeErrorCode.HostUrlInvalid;
  static readonly ProtocolMismatch = NodeErrorCode.ProtocolMismatch;
  static readonly ListenFailed = NodeErrorCode.ListenFailed;
  static readonly RpcError = NodeErrorCode.RpcError;

  /** Emitted when the registry tells of a new object. */
  readonly remoteObjectAdded: Signal<[location: QRemoteObjectSourceLocation]> = new Signal(
    this,
    'remoteObjectAdded(QRemoteObjectSourceLocation)',
  );
  /** Emitted when the registry tells that an object is gone. */
  readonly remoteObjectRemoved: Signal<[location: QRemoteObjectSourceLocation]> = new Signal(
    this,
    'remoteObjectRemoved(QRemoteObjectSourceLocation)',
  );
  /** Emitted when a connected host has listed its objects, and when one of them comes or goes. */
  readonly instancesChanged: Signal = new Signal(this, 'instancesChanged()');
  /** Qt's `error` signal, with an Error that gives the reason. Each one is a warning too. */
  readonly errorOccurred: Signal<[code: NodeErrorCode, error: Error]> = new Signal(
    this,
    'errorOccurred(QRemoteObjectNode::ErrorCode,Error)',
  );
  /** @internal */
  readonly [kReplicaSide] = new ReplicaSide(this, this[kLimits], {
    onError: (code, error) => this[kFail](code, error),
    onInstancesChanged: (names) => {
      this[kHearInstances]?.(names);
      this.instancesChanged.emit();
    },
    onWanted: (name) => this[kLookFor](name),
  });
  #lastError = NodeErrorCode.NoError;
  #registry: QRemoteObjectRegistry | null = null;
  #registryUrl = '';
  /** Where the registry has sent it, by the names of the objects. */
  readonly #foundUrls = new Map<string, string>();
  readonly #givenUrls = new Set<string>();
  #store: QRemoteObjectPersistedStore | null = null;

  constructor(parent?: QObject | null);
  /** A node that finds objects through the registry at that URL. */
  constructor(registryUrl: string | URL, parent?: QObject | null);
  constructor(first: string | URL | QObject | null = null, parent: QObject | null = null) {
    const hasUrl = first !== null && !(first instanceof QObject);
    super(hasUrl ? parent : first);
    if (hasUrl) this.setRegistryUrl(first);
  }

  /**
   * Connects to the host at `tcp://host:port`, `local:name` or `localabstract:name`. It tries again four times a second
   * while the host is away. False if the URL is malformed.
   */
  connectToNode(url: string | URL): boolean {
    const text = urlText(url);
    this.#givenUrls.add(text);
    return this[kReplicaSide].connectTo(text) || this[kFail](NodeErrorCode.HostUrlInvalid, new Error(whyInvalid(text)));
  }

  /** Talks to a host over an open device, or over a socket that will connect. The node closes it, but does not destroy it. */
  addClientSideConnection(device: QIODevice): void {
    checkDevice(device);
    this[kReplicaSide].addDevice(device);
  }

  /** Has `handler` called when a URL of that scheme is needed. It makes a device and calls `addClientSideConnection`. */
  registerExternalSchema(scheme: string, handler: (url: string) => void): void {
    checkString('scheme', scheme);
    if (typeof handler !== 'function') throw new TypeError(`handler must be a function, not ${describe(handler)}`);
    this[kReplicaSide].schemes.set(scheme.toLowerCase(), handler);
  }

  /** A new replica of a class that `qtnet repc` has made. The source's name is by default that of the class. */
  acquire<Replica extends QRemoteObjectReplica>(type: new () => Replica, name?: string): Replica {
    interfaceOf(type);
    return this.#attach(new type(), name);
  }

  /** A new replica that learns its class from the source of that name. */
  acquireDynamic(name: string): QRemoteObjectDynamicReplica {
    return this.#attach(new QRemoteObjectDynamicReplica(), name);
  }

  /** A new replica of a model that a Qt host shares under that name. */
  acquireModel(name: string): QAbstractItemModelReplica {
    checkString('name', name);
    return this.#attach(new QAbstractItemModelReplica(), name);
  }

  /** The names of the objects that the connected hosts offer: all, or those of one class, given by its name or its replica. */
  instances(type?: string | (new () => QRemoteObjectReplica)): string[] {
    const typeName = type === undefined || typeof type === 'string' ? type : interfaceOf(type).className;
    const objects = this.remoteObjects().filter((info) => typeName === undefined || info.typeName === typeName);
    return objects.map(({ name }) => name);
  }

  /** The objects that the connected hosts offer, with their classes. */
  remoteObjects(): RemoteObjectInfo[] {
    return this[kReplicaSide].objects().map((info) => ({ ...info }));
  }

  /** Connects to a registry, through which the node finds objects on any host. False if it has one, or the URL is malformed. */
  setRegistryUrl(url: string | URL): boolean {
    const text = urlText(url);
    return this[kUseRegistry](text, () => {
      return (
        this[kReplicaSide].connectTo(text) ||
        this[kFail](NodeErrorCode.RegistryNotAcquired, new Error(whyInvalid(text)))
      );
    });
  }

  /** The registry's URL; empty if there is none. */
  registryUrl(): string {
    return this.#registryUrl;
  }

  /** The replica of the registry, or null. */
  registry(): QRemoteObjectRegistry | null {
    return this.#registry;
  }

  /** Blocks until the registry is valid, as a replica's `waitForSource` does. False if there is none. */
  waitForRegistry(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    return this.#registry?.waitForSource(msecs) ?? false;
  }

  /** Resolves with true once the registry is valid. False at the timeout, and if there is none. */
  async waitForRegistryAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return (await this.#registry?.waitForSourceAsync(msecs, options)) ?? false;
  }

  /** How many milliseconds lie between pings of each host; 0, the default, sends none. */
  heartbeatInterval(): number {
    return this[kReplicaSide].heartbeatInterval;
  }

  /** Sets `heartbeatInterval()`. A host that is silent from one ping to the next is given up, and connected to again. */
  setHeartbeatInterval(msecs: number): void {
    checkInteger('msecs', msecs, 0, MAX_INT32);
    this[kReplicaSide].setHeartbeatInterval(msecs);
  }

  /** Where replicas keep their `PERSISTED` properties; null by default. */
  persistedStore(): QRemoteObjectPersistedStore | null {
    return this.#store;
  }

  /** Sets `persistedStore()`, for the replicas that are acquired from now on. */
  setPersistedStore(store: QRemoteObjectPersistedStore | null): void {
    if (
      store !== null &&
      (typeof store.saveProperties !== 'function' || typeof store.restoreProperties !== 'function')
    ) {
      throw new TypeError(`A store has saveProperties and restoreProperties, unlike ${describe(store)}`);
    }
    this.#store = store;
  }

  /** The code of the latest `errorOccurred`. */
  lastError(): NodeErrorCode {
    return this.#lastError;
  }

  /** @internal Gives false, for the caller to return. */
  [kFail](code: NodeErrorCode, error: Error): false {
    this.#lastError = code;
    const label = error instanceof QxtRPCError ? error.code : NodeErrorCode[code];
    announce('QRemoteObjectNode', label, error, () => this.errorOccurred.emit(code, error));
    return false;
  }

  /** @internal */
  [kHearInstances]?(names: readonly string[]): void;

  /** @internal */
  [kUseRegistry](url: string, reach: () => boolean): boolean {
    if (this.#registry) return this[kFail](NodeErrorCode.RegistryAlreadyHosted, new Error('It has a registry already'));
    if (!reach()) return false;
    const registry = (this.#registry = new QRemoteObjectRegistry(this));
    const lookForWanted = (name: string): void =>
      this[kReplicaSide].isWanted(name) ? this[kLookFor](name) : undefined;
    this.#registryUrl = url;
    this.#givenUrls.add(url);
    registry.initialized.connect(() => [...registry[kLocations]().keys()].forEach(lookForWanted));
    registry.remoteObjectAdded.connect(([name]) => lookForWanted(name));
    registry.remoteObjectAdded.connect(this.remoteObjectAdded);
    registry.remoteObjectRemoved.connect(this.remoteObjectRemoved);
    registry.setNode(this, REGISTRY_NAME);
    return true;
  }

  /** @internal */
  [kLookFor](name: string): void {
    const url = this.#registry?.[kLocations]().get(name)?.hostUrl;
    const before = this.#foundUrls.get(name);
    if (url === undefined || (url === before && hasBuiltInScheme(url))) return;
    this.#foundUrls.set(name, url);
    // A host that comes back on another port is not looked for on the old one for ever.
    const isNeeded =
      before === undefined || this.#givenUrls.has(before) || [...this.#foundUrls.values()].includes(before);
    if (!isNeeded) this[kReplicaSide].giveUp(before);
    if (!this[kReplicaSide].connectTo(url)) this[kFail](NodeErrorCode.HostUrlInvalid, new Error(whyInvalid(url)));
  }

  /** @internal */
  [kAcquire](replica: ReplicaBase, name: string, declared: RemoteInterface | null): void {
    this[kReplicaSide].acquire(name, declared, (mirror, isNew) => {
      if (isNew) restoreProperties(mirror, this.#store);
      replica[kFollow](this, mirror);
    });
  }

  /** @internal */
  [kRelease](mirror: Mirror, observer: Observer): void {
    this[kReplicaSide].release(mirror, observer);
    if (!mirror.parent) saveProperties(mirror, this.#store);
  }

  /** @internal */
  [kMakeChild](mirror: Mirror): ReplicaBase {
    const properties = mirror.parent?.declared?.properties ?? [];
    const types = properties.map(({ replica }) => replica?.());
    const generated = types.find((type) => type?.remoteInterface === mirror.declared) ?? QRemoteObjectDynamicReplica;
    const child = mirror.declared === MODEL_INTERFACE ? new QAbstractItemModelReplica() : new generated();
    if (!(child instanceof QRemoteObjectReplica || child instanceof QAbstractItemModelReplica)) {
      throw new TypeError(`${describe(generated)} is no QRemoteObjectReplica`);
    }
    child[kFollow](this, mirror);
    return child;
  }

  /** @internal */
  override [kFinalize](): void {
    this[kReplicaSide].close();
    const store = this.#store;
    this.#store = null;
    for (const mirror of this[kReplicaSide].mirrors()) saveProperties(mirror, store);
  }

  #attach<Replica extends ReplicaBase>(replica: Replica, name: string | undefined): Replica {
    replica.setNode(this, name);
    return replica;
  }
}
