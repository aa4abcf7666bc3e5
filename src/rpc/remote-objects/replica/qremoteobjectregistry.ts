import type { Signal } from '../../../core/signal.js';
import type { QRemoteObjectSourceLocation, QRemoteObjectSourceLocationInfo } from '../interface-types.js';
import { REGISTRY_INTERFACE } from '../types/qt-interfaces.js';
import type { Member } from '../types/remote-class.js';
import { QRemoteObjectReplica } from './qremoteobjectreplica.js';
import { ReplicaState } from '../constants.js';
import { kHearSignal, kMirror } from './replica-base.js';

/** @internal */
export const kLocations = Symbol('locations');
/** @internal */
export const kPublish = Symbol('publish');

/** A registry that names more is not believed. */
const MOST_LOCATIONS = 65_536;

type Locations = Map<string, QRemoteObjectSourceLocationInfo>;

/** A node's view of the registry: which objects there are, and on which hosts. */
export class QRemoteObjectRegistry extends QRemoteObjectReplica {
  /** @internal */
  static readonly remoteInterface = REGISTRY_INTERFACE;

  /** Emitted when a host has registered an object. Those that were there before are in `sourceLocations()`. */
  readonly remoteObjectAdded: Signal<[location: QRemoteObjectSourceLocation]> = this.remoteSignal('remoteObjectAdded');
  /** Emitted when an object is no longer registered. */
  readonly remoteObjectRemoved: Signal<[location: QRemoteObjectSourceLocation]> =
    this.remoteSignal('remoteObjectRemoved');

  /** The registered objects, by their names. */
  sourceLocations(): Record<string, QRemoteObjectSourceLocationInfo> {
    return Object.fromEntries([...this[kLocations]()].map(([name, info]) => [name, { ...info }]));
  }

  /** @internal The registry sends the property once, and signals keep it up to date. */
  [kLocations](): Locations {
    const [locations] = this[kMirror]?.values ?? [];
    return (locations instanceof Map ? locations : new Map()) as Locations;
  }

  /** @internal */
  [kPublish](location: QRemoteObjectSourceLocation, isThere: boolean): void {
    if (this.state() === ReplicaState.Valid) void this.invokeRemote(isThere ? 'addSource' : 'removeSource', [location]);
  }

  /** @internal */
  override [kHearSignal](signal: Member, args: readonly unknown[]): void {
    const [name, info] = args[0] as QRemoteObjectSourceLocation;
    const locations = this[kLocations]();
    if (signal.name === 'remoteObjectRemoved') locations.delete(name);
    else if (locations.size < MOST_LOCATIONS) locations.set(name, info);
    super[kHearSignal](signal, args);
  }
}
