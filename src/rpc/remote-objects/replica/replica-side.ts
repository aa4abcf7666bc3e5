import { describe } from '../../../core/checks.js';
import { qWarning } from '../../../core/messages.js';
import type { QObject } from '../../../core/qobject.js';
import type { QIODevice } from '../../../io/qiodevice.js';
import { quoted, type QxtRPCError } from '../../errors.js';
import type { Limits } from '../../limits.js';
import { hasBuiltInScheme, parseAddress, schemeOf, type Dialer } from '../address.js';
import { NodeErrorCode, ReplicaState } from '../constants.js';
import type { RemoteInterface, RemoteObjectInfo } from '../interface-types.js';
import { HostConnection, type ConnectionOwner } from './host-connection.js';
import { Mirror, type News, type Observer } from './mirror.js';
import type { Session } from './session.js';

/** What the replica side tells its node. */
export interface NodeListener {
  onError(code: NodeErrorCode, error: Error): void;
  onInstancesChanged(names: readonly string[]): void;
  /** No connected host offers an object that has a replica. */
  onWanted(name: string): void;
}

/** A node's connections to hosts, and the mirrors of the objects that it has replicas of. */
export class ReplicaSide implements ConnectionOwner {
  heartbeatInterval = 0;
  /** What connects to the URLs of other schemes. */
  readonly schemes = new Map<string, (url: string) => void>();
  /** For the connections that are made from now on. */
  limits: Limits;
  readonly #node: QObject;
  readonly #listener: NodeListener;
  /** With their URLs, if they have any. */
  readonly #connections = new Map<HostConnection, string | null>();
  readonly #mirrors = new Map<string, Mirror[]>();
  #isClosed = false;

  constructor(node: QObject, limits: Limits, listener: NodeListener) {
    this.#node = node;
    this.limits = limits;
    this.#listener = listener;
  }

  /** False if the URL is of no use. */
  connectTo(url: string): boolean {
    const handler = this.schemes.get(schemeOf(url));
    if ([...this.#connections].some(([connection, own]) => own === url && !connection.isDown)) return true;
    if (handler) {
      const before = new Set(this.#connections.keys());
      handler(url);
      for (const connection of this.#connections.keys())
        if (!before.has(connection)) this.#connections.set(connection, url);
      return true;
    }
    const dialer = this.#isClosed ? null : parseAddress(url)?.dialer(this.#node);
    if (dialer) this.#add(dialer.socket, dialer, url);
    return Boolean(dialer);
  }

  /** Stops trying to reach a host, unless it is connected. */
  giveUp(url: string): void {
    for (const [connection, own] of this.#connections)
      if (own === url && !connection.session && hasBuiltInScheme(url)) connection.close();
  }

  addDevice(device: QIODevice): void {
    if (!this.#isClosed) this.#add(device, null, null);
  }

  setHeartbeatInterval(msecs: number): void {
    this.heartbeatInterval = msecs;
    for (const connection of this.#connections.keys()) connection.restartHeartbeat();
  }

  objects(): RemoteObjectInfo[] {
    const all = this.#sessions().flatMap(({ objects }) => [...objects.values()]);
    const seen = new Set<string>();
    return all.filter(({ name }) => !seen.has(name) && seen.add(name));
  }

  object(name: string): RemoteObjectInfo | undefined {
    return this.#sessionWith(name)?.objects.get(name);
  }

  mirrors(): Mirror[] {
    return [...this.#mirrors.values()].flat();
  }

  /** Whether an object has a replica, but no source. */
  isWanted(name: string): boolean {
    return this.#mirrors.get(name)?.some(({ line }) => !line) ?? false;
  }

  /** `prepare` sees a new mirror before it looks for its source. */
  acquire(name: string, declared: RemoteInterface | null, prepare: (mirror: Mirror, isNew: boolean) => void): void {
    const siblings = this.#mirrors.get(name) ?? [];
    const known = siblings.find((each) => each.declared === declared);
    const mirror = known ?? new Mirror(name, declared);
    prepare(mirror, !known);
    mirror.replicaCount++;
    if (known) return;
    this.#mirrors.set(name, [...siblings, mirror]);
    this.#findSource(name);
  }

  release(mirror: Mirror, observer: Observer): void {
    mirror.unobserve(observer);
    if (mirror.parent || --mirror.replicaCount > 0) return;
    const others = this.#mirrors.get(mirror.name)?.filter((each) => each !== mirror) ?? [];
    if (others.length > 0) this.#mirrors.set(mirror.name, others);
    else this.#mirrors.delete(mirror.name);
    leave(mirror, ReplicaState.Suspect);
  }

  close(): void {
    this.#isClosed = true;
    for (const connection of this.#connections.keys()) connection.close();
  }

  report(error: QxtRPCError): void {
    this.#listener.onError(NodeErrorCode.RpcError, error);
  }

  onClosed(connection: HostConnection): void {
    this.#connections.delete(connection);
  }

  onObjectsChanged(_session: Session, added: readonly string[], removed: readonly string[]): void {
    if (this.#isClosed) return;
    const names = [...added, ...removed];
    for (const name of names) this.#findSource(name);
    this.#listener.onInstancesChanged(names);
  }

  onProtocolMismatch(session: Session, reason: string): void {
    const [connection, url] = [...this.#connections].find(([each]) => each.session === session) ?? [];
    const error = new Error(`Cannot use ${url ? describe(url) : session.link.describe()}: ${reason}`);
    connection?.close();
    this.#listener.onError(NodeErrorCode.ProtocolMismatch, error);
  }

  #add(device: QIODevice, dialer: Dialer | null, url: string | null): void {
    const connection = new HostConnection(this, device, dialer);
    this.#connections.set(connection, url);
    connection.start();
  }

  #sessions(): Session[] {
    return [...this.#connections.keys()].flatMap(({ session }) => (session?.link.isOpen ? [session] : []));
  }

  #sessionWith(name: string): Session | undefined {
    return this.#sessions().find(({ objects }) => objects.has(name));
  }

  #findSource(name: string): void {
    if (!this.isWanted(name) || this.#isClosed) return;
    const session = this.#sessionWith(name);
    if (!session) return this.#listener.onWanted(name);
    const signature = session.objects.get(name)?.signature ?? '';
    for (const mirror of this.#mirrors.get(name) ?? []) {
      const expected = mirror.declared?.signatures?.[session.version];
      if (mirror.line || mirror.replicaCount === 0) continue;
      mirror.signature = signature;
      if (!expected || !signature || expected === signature) {
        session.subscribe(mirror);
      } else {
        qWarning('QRemoteObjectNode', `The source of ${quoted(name)} was made from another .rep file than its replica`);
        leave(mirror, ReplicaState.SignatureMismatch);
      }
    }
  }
}

function leave(mirror: Mirror, state: ReplicaState): void {
  const news: News = [];
  mirror.leave(state, news);
  for (const tell of news) tell();
}
