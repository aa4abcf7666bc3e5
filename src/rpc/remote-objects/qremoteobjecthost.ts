import { checkString, describe } from '../../core/checks.js';
import { kFinalize, kLifecycle, Lifecycle } from '../../core/internal.js';
import { qWarning } from '../../core/messages.js';
import { QObject } from '../../core/qobject.js';
import type { QIODevice } from '../../io/qiodevice.js';
import { checkDevice } from '../devices.js';
import { messageOf, quoted, QxtRPCError } from '../errors.js';
import { kLimits } from '../rpc-endpoint.js';
import { hasBuiltInScheme, parseAddress, schemeOf, urlText, whyInvalid } from './address.js';
import { AllowedSchemas, NodeErrorCode } from './constants.js';
import { HostSide } from './host/host-side.js';
import { Loopback } from './host/loopback.js';
import { ProxyNode, relayWhileValid, type ProxyFilter } from './host/proxy.js';
import type { Servant } from './host/servant.js';
import { SourceServant } from './host/source-servant.js';
import type { RemoteInterface, RemoteProtocolVersion } from './interface-types.js';
import { kFail, kLookFor, kReplicaSide, kUseRegistry, QRemoteObjectNode } from './qremoteobjectnode.js';
import { kPublish } from './replica/qremoteobjectregistry.js';
import { kMirror, ReplicaBase } from './replica/replica-base.js';
import { interfaceOf } from './types/declared-class.js';
import { REGISTRY_NAME } from './types/qt-interfaces.js';
import { DIALECTS } from './wire/dialect.js';

/** @internal */
export const kHostSide = Symbol('hostSide');

/** A node that also shares objects with replicas in other programs. */
export class QRemoteObjectHost extends QRemoteObjectNode {
  /** The enum of `setHostUrl`. */
  static readonly AllowedSchemas = AllowedSchemas;
  static readonly BuiltInSchemasOnly = AllowedSchemas.BuiltInSchemasOnly;
  static readonly AllowExternalRegistration = AllowedSchemas.AllowExternalRegistration;

  /** @internal */
  readonly [kHostSide] = new HostSide(this, this[kLimits], (error) => this[kFail](NodeErrorCode.RpcError, error));
  #url = '';
  /** What the program has enabled, by name. A replica is among them even while its source is away. */
  readonly #enabled = new Map<string, { readonly object: QObject; readonly stop: () => void }>();
  #hasLoopback = false;

  constructor(parent?: QObject | null);
  /** Listens on `url`. If that fails, `lastError()` says so. */
  constructor(url: string | URL, parent?: QObject | null);
  /** Listens on `url`, and tells the registry at `registryUrl` of its objects. */
  constructor(url: string | URL, registryUrl: string | URL | null, allowed?: AllowedSchemas, parent?: QObject | null);
  constructor(...args: (string | URL | AllowedSchemas | QObject | null | undefined)[]) {
    super(args.find((arg) => arg instanceof QObject) ?? null);
    const [url, registryUrl, allowed] = args.map((arg) => (arg instanceof QObject ? undefined : (arg ?? undefined)));
    if (url !== undefined) this.setHostUrl(url as string, allowed as AllowedSchemas);
    if (registryUrl !== undefined) this.setRegistryUrl(registryUrl as string);
  }

  /**
   * Starts to listen on `tcp://address:port`, `local:name` or `localabstract:name`. Port 0 picks one. False, with
   * `errorOccurred`, if that fails or the host has a URL already.
   */
  setHostUrl(url: string | URL, allowed: AllowedSchemas = AllowedSchemas.BuiltInSchemasOnly): boolean {
    const text = urlText(url);
    if (this.#url || !this.#isAlive())
      return this.#fail(NodeErrorCode.ServerAlreadyCreated, 'It has had a URL already');
    const isExternal =
      allowed === AllowedSchemas.AllowExternalRegistration && schemeOf(text) && !hasBuiltInScheme(text);
    const listening = isExternal ? null : parseAddress(text)?.listen(this);
    if (listening === undefined) return this.#fail(NodeErrorCode.HostUrlInvalid, whyInvalid(text));
    if (typeof listening === 'string') {
      return this.#fail(NodeErrorCode.ListenFailed, `Cannot listen on ${describe(text)}: ${listening}`);
    }
    if (listening) this[kHostSide].acceptFrom(listening);
    this.#url = listening?.url ?? text;
    this.#publishAll();
    return true;
  }

  /** The URL that it listens on, with the port that it has got. Empty if there is none. */
  hostUrl(): string {
    return this.#url;
  }

  /** Serves a client over an open device, such as a QSslSocket. The host closes it, but does not destroy it. */
  addHostSideConnection(device: QIODevice): void {
    checkDevice(device);
    if (device.isOpen() && this.#isAlive()) this[kHostSide].addDevice(device);
    else qWarning('QRemoteObjectHost.addHostSideConnection', 'The device is not open, or the host is destroyed');
  }

  /** `'2.0'`, the default, for Qt 6.2 and later, or `'1.3'` for Qt 5.12.4 to 6.1. */
  protocolVersion(): RemoteProtocolVersion {
    return this[kHostSide].dialect.version;
  }

  /** Sets `protocolVersion()`, for the clients that connect from now on. */
  setProtocolVersion(version: RemoteProtocolVersion): void {
    checkString('version', version);
    if (!Object.hasOwn(DIALECTS, version))
      throw new RangeError(`version must be '1.3' or '2.0', not ${describe(version)}`);
    this[kHostSide].dialect = DIALECTS[version];
  }

  /**
   * Shares an object under a name, by default that of its class, until it is destroyed. It is a source that `qtnet repc`
   * has made, any QObject together with a `remoteInterface`, or a replica to pass on. False if the name is taken. Throws
   * TypeError if the object does not fit its interface.
   */
  enableRemoting(object: QObject, name = '', remoteInterface?: RemoteInterface): boolean {
    if (!(object instanceof QObject)) throw new TypeError(`Expected a QObject, not ${describe(object)}`);
    checkString('name', name);
    const mirror = object instanceof ReplicaBase ? object[kMirror] : null;
    const declared = mirror ? null : (remoteInterface ?? interfaceOf(object.constructor));
    const sharedName = name || (mirror?.name ?? declared?.className) || object.objectName();
    if (!this.#mayEnable(object, sharedName)) return false;
    if (declared) this[kHostSide].share(sharedName, new SourceServant(object, declared));
    const destroyed = object.destroyed.connect(() => this.#disable(sharedName));
    const stops: (() => unknown)[] = [() => destroyed.disconnect()];
    this.#enabled.set(sharedName, { object, stop: () => stops.forEach((stop) => stop()) });
    if (mirror) stops.push(relayWhileValid(mirror, (servant) => this.#relay(sharedName, servant)));
    else this.#announce(sharedName);
    return true;
  }

  /** Stops sharing an object. Its replicas become suspect. False if it was not shared. */
  disableRemoting(object: QObject): boolean {
    const names = [...this.#enabled].flatMap(([name, enabled]) => (enabled.object === object ? [name] : []));
    for (const name of names) this.#disable(name);
    return names.length > 0 || this.#fail(NodeErrorCode.SourceNotRegistered, 'The object is not shared by this host');
  }

  /**
   * Shares the objects of the host at `url` as if they were its own, whichever version of the protocol that speaks. If it
   * is a registry, it shares all that are registered. `filter` may leave some out. False if the URL is malformed.
   */
  proxy(url: string | URL, filter: ProxyFilter = () => true): boolean {
    const text = urlText(url);
    if (typeof filter !== 'function') throw new TypeError(`filter must be a function, not ${describe(filter)}`);
    if (!parseAddress(text)) return this.#fail(NodeErrorCode.HostUrlInvalid, whyInvalid(text));
    if (!this.#isAlive()) return false;
    const isWanted: ProxyFilter = (name, typeName) => !this.#enabled.has(name) && filter(name, typeName);
    const node = new ProxyNode(this, text, isWanted, (replica, name) => this.enableRemoting(replica, name));
    return node.connectToNode(text);
  }

  /** @internal */
  override [kUseRegistry](url: string, reach: () => boolean): boolean {
    if (!super[kUseRegistry](url, reach)) return false;
    this.registry()?.initialized.connect(() => this.#publishAll());
    // The name may have been another host's, such as this one's before it was restarted.
    this.remoteObjectRemoved.connect(([name]) => this.#publish(name, true));
    return true;
  }

  /** @internal */
  override [kLookFor](name: string): void {
    if (!this[kHostSide].objects.has(name)) return super[kLookFor](name);
    if (this.#hasLoopback) return;
    this.#hasLoopback = true;
    const [hostEnd, replicaEnd] = Loopback.pair();
    this[kHostSide].addDevice(hostEnd);
    this[kReplicaSide].addDevice(replicaEnd);
  }

  /** @internal */
  override [kFinalize](): void {
    for (const { stop } of this.#enabled.values()) stop();
    this.#enabled.clear();
    this[kHostSide].close();
    super[kFinalize]();
  }

  #isAlive(): boolean {
    return this[kLifecycle] === Lifecycle.Alive;
  }

  #fail(code: NodeErrorCode, reason: string): false {
    return this[kFail](code, new Error(reason));
  }

  #mayEnable(object: QObject, name: string): boolean {
    if (!name) return this.#fail(NodeErrorCode.MissingObjectName, 'An object needs a name to be shared under');
    if (name === REGISTRY_NAME) {
      return this.#fail(NodeErrorCode.UnintendedRegistryHosting, `The name ${quoted(name)} is the registry's`);
    }
    const isAlive = this.#isAlive() && object[kLifecycle] === Lifecycle.Alive;
    if (isAlive && !this.#enabled.has(name)) return true;
    const reason = isAlive ? 'The name is taken' : 'It or the host is destroyed';
    qWarning('QRemoteObjectHost.enableRemoting', `${quoted(name)} is not shared. ${reason}`);
    return false;
  }

  #relay(name: string, servant: Servant | null): void {
    if (!servant) return this.#withdraw(name);
    try {
      this[kHostSide].share(name, servant);
      this.#announce(name);
    } catch (cause) {
      const message = `${quoted(name)} cannot be passed on: ${messageOf(cause)}`;
      this[kFail](NodeErrorCode.RpcError, new QxtRPCError('BadArguments', message, { cause }));
    }
  }

  #announce(name: string): void {
    this.#publish(name, true);
    if (this[kReplicaSide].isWanted(name)) this[kLookFor](name);
  }

  #disable(name: string): void {
    this.#enabled.get(name)?.stop();
    this.#enabled.delete(name);
    this.#withdraw(name);
  }

  #withdraw(name: string): void {
    this.#publish(name, false);
    this[kHostSide].withdraw(name);
  }

  #publish(name: string, isThere: boolean): void {
    const typeName = this[kHostSide].objects.get(name)?.className;
    if (this.#url && typeName !== undefined)
      this.registry()?.[kPublish]([name, { typeName, hostUrl: this.#url }], isThere);
  }

  #publishAll(): void {
    for (const name of this.#enabled.keys()) this.#publish(name, true);
  }
}
