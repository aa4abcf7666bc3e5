// Shares objects of other hosts for as long as their sources are there.
import type { QObject } from '../../../core/qobject.js';
import { ReplicaState } from '../constants.js';
import { kReplicaSide, QRemoteObjectNode } from '../qremoteobjectnode.js';
import { kLocations } from '../replica/qremoteobjectregistry.js';
import { QRemoteObjectReplica } from '../replica/qremoteobjectreplica.js';
import type { ReplicaBase } from '../replica/replica-base.js';
import type { Mirror, Observer } from '../replica/mirror.js';
import { MODEL_INTERFACE, REGISTRY_NAME } from '../types/qt-interfaces.js';
import { MODEL_CLASS } from '../wire/children.js';
import { Relay } from './relay.js';
import type { Servant } from './servant.js';

/** Says whether to pass on an object, given its name and that of its class. */
export type ProxyFilter = (name: string, typeName: string) => boolean;

/** Calls `offer` with a servant whenever the mirror is valid, and with null when it no longer is. Gives what ends that. */
export function relayWhileValid(mirror: Mirror, offer: (servant: Servant | null) => void): () => void {
  let offered: Mirror['remoteClass'] = null;
  function update(): void {
    const remoteClass = mirror.state === ReplicaState.Valid ? mirror.remoteClass : null;
    if (remoteClass === offered) return;
    if (offered) offer(null);
    offered = remoteClass;
    if (remoteClass) offer(new Relay(mirror, remoteClass));
  }
  const observer: Observer = { onStateChanged: update, onCaughtUp: update, onSignal: () => undefined };
  mirror.observe(observer);
  update();
  return () => mirror.unobserve(observer);
}

/** Passes a model's requests on, and makes none of its own. */
class RawModelReplica extends QRemoteObjectReplica {
  static readonly remoteInterface = MODEL_INTERFACE;
}

/** A node of its own, which has a replica of each object that a host or a registry offers. */
export class ProxyNode extends QRemoteObjectNode {
  readonly #replicas = new Map<string, ReplicaBase | null>();
  readonly #url: string;
  readonly #filter: ProxyFilter;
  readonly #pass: (replica: ReplicaBase, name: string) => void;

  constructor(host: QObject, url: string, filter: ProxyFilter, pass: (replica: ReplicaBase, name: string) => void) {
    super(host);
    this.#url = url;
    this.#filter = filter;
    this.#pass = pass;
    for (const signal of [this.instancesChanged, this.remoteObjectAdded, this.remoteObjectRemoved]) {
      signal.connect(() => this.#update());
    }
  }

  #update(): void {
    const offered = new Map(this[kReplicaSide].objects().map(({ name, typeName }) => [name, typeName]));
    if (offered.delete(REGISTRY_NAME) && !this.registry() && this.setRegistryUrl(this.#url)) {
      this.registry()?.initialized.connect(() => this.#update());
    }
    for (const [name, { typeName }] of this.registry()?.[kLocations]() ?? []) offered.set(name, typeName);
    for (const [name, replica] of this.#replicas) {
      if (!offered.has(name) && this.#replicas.delete(name)) replica?.destroy();
    }
    for (const [name, typeName] of offered) if (!this.#replicas.has(name)) this.#add(name, typeName);
  }

  #add(name: string, typeName: string): void {
    this.#replicas.set(name, null);
    if (!this.#filter(name, typeName)) return;
    const replica = typeName === MODEL_CLASS ? new RawModelReplica() : new QRemoteObjectReplica();
    replica.setParent(this);
    replica.setNode(this, name);
    this.#replicas.set(name, replica);
    this.#pass(replica, name);
  }
}
