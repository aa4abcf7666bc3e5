// Shares objects of other hosts for as long as their sources are there.
import { messageOf, quoted, QxtRPCError } from '../../errors.js';
import { kLimits } from '../../rpc-endpoint.js';
import { NodeErrorCode, ReplicaState } from '../constants.js';
import { kFail, kHearInstances, kReplicaSide, QRemoteObjectNode } from '../qremoteobjectnode.js';
import { kLocations } from '../replica/qremoteobjectregistry.js';
import { QRemoteObjectReplica } from '../replica/qremoteobjectreplica.js';
import type { ReplicaBase } from '../replica/replica-base.js';
import type { Mirror, Observer } from '../replica/mirror.js';
import { Unreadable } from '../replica/snapshots.js';
import { MODEL_INTERFACE, REGISTRY_NAME } from '../types/qt-interfaces.js';
import { MODEL_CLASS } from '../wire/children.js';
import { Relay } from './relay.js';
import type { Servant } from './servant.js';

/** Says whether to pass on an object, given its name and that of its class. */
export type ProxyFilter = (name: string, typeName: string) => boolean;

/** Calls `offer` with a servant whenever the mirror is valid and readable, and with null when it no longer is. Gives what ends that. */
export function relayWhileValid(mirror: Mirror, offer: (servant: Servant | null) => void): () => void {
  let offered: Mirror['remoteClass'] = null;
  function update(): void {
    const isSound = mirror.state === ReplicaState.Valid && !mirror.values.some((value) => value instanceof Unreadable);
    const remoteClass = isSound ? mirror.remoteClass : null;
    if (remoteClass === offered) return;
    if (offered) offer(null);
    offered = remoteClass;
    if (remoteClass) offer(new Relay(mirror, remoteClass));
  }
  const observer: Observer = {
    onStateChanged: update,
    onCaughtUp: update,
    onPropertyChanged: update,
    onSignal: () => undefined,
  };
  mirror.observe(observer);
  update();
  return () => mirror.unobserve(observer);
}

/** Passes a model's requests on, and makes none of its own. */
class RawModelReplica extends QRemoteObjectReplica {
  static readonly remoteInterface = MODEL_INTERFACE;
}

/** @internal A node of its own, which has a replica of each object that a host or a registry offers. Its limits and errors are its host's. */
export class ProxyNode extends QRemoteObjectNode {
  readonly #replicas = new Map<string, ReplicaBase | null>();
  readonly #host: QRemoteObjectNode;
  readonly #url: string;
  readonly #filter: ProxyFilter;
  readonly #pass: (replica: ReplicaBase, name: string) => void;

  constructor(
    host: QRemoteObjectNode,
    url: string,
    filter: ProxyFilter,
    pass: (replica: ReplicaBase, name: string) => void,
  ) {
    super(host);
    this.#host = host;
    this.#url = url;
    this.#filter = filter;
    this.#pass = pass;
    this[kReplicaSide].limits = host[kLimits];
    this.setHeartbeatInterval(host.heartbeatInterval());
    for (const signal of [this.remoteObjectAdded, this.remoteObjectRemoved])
      signal.connect(([name]) => this.#update(name));
  }

  override [kFail](code: NodeErrorCode, error: Error): false {
    return this.#host[kFail](code, error);
  }

  override [kHearInstances](names: readonly string[]): void {
    if (names.includes(REGISTRY_NAME) && !this.registry() && this.setRegistryUrl(this.#url)) {
      const registry = this.registry();
      registry?.initialized.connect(() =>
        this[kHearInstances]([...this.#replicas.keys(), ...registry[kLocations]().keys()]),
      );
    }
    for (const name of names) if (name !== REGISTRY_NAME) this.#update(name);
  }

  #update(name: string): void {
    const offered = this.registry()?.[kLocations]().get(name) ?? this[kReplicaSide].object(name);
    const replica = this.#replicas.get(name);
    if (offered && replica === undefined) this.#add(name, offered.typeName);
    if (!offered && this.#replicas.delete(name)) replica?.destroy();
  }

  #add(name: string, typeName: string): void {
    this.#replicas.set(name, null);
    if (!this.#isWanted(name, typeName)) return;
    const replica = typeName === MODEL_CLASS ? new RawModelReplica() : new QRemoteObjectReplica();
    replica.setParent(this);
    replica.setNode(this, name);
    this.#replicas.set(name, replica);
    this.#pass(replica, name);
  }

  #isWanted(name: string, typeName: string): boolean {
    try {
      return this.#filter(name, typeName);
    } catch (cause) {
      const message = `The filter failed for ${quoted(name)}: ${messageOf(cause)}`;
      return this[kFail](NodeErrorCode.RpcError, new QxtRPCError('SlotFailed', message, { cause }));
    }
  }
}
