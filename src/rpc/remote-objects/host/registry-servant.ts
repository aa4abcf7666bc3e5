import { quoted } from '../../errors.js';
import { Failure } from '../../guarded-slots.js';
import type { Link } from '../../link.js';
import type { QRemoteObjectSourceLocation, QRemoteObjectSourceLocationInfo } from '../interface-types.js';
import { REGISTRY_INTERFACE } from '../types/qt-interfaces.js';
import type { Member } from '../types/remote-class.js';
import { sourceClass } from './qremoteobjectsource.js';
import type { Servant, Watcher } from './servant.js';

const MOST_ENTRIES_OF_HOST = 4096;
/** These two keep the whole list within a node's default limit for one packet. */
const MOST_ENTRIES = 16_384;
const LONGEST_ENTRY = 512;

/** The registry's list. An entry belongs to the connection that has added it, and goes with it. */
export class RegistryServant implements Servant {
  readonly remoteClass = sourceClass(REGISTRY_INTERFACE);
  readonly subject = this;
  readonly #locations = new Map<string, QRemoteObjectSourceLocationInfo>();
  readonly #owned = new Map<Link, Set<string>>();
  #watcher: Watcher | null = null;

  signature(): string {
    return '';
  }

  read(): unknown {
    return this.#locations;
  }

  write(): Failure {
    return new Failure('BadArguments', 'The list of a registry is read-only');
  }

  call({ name }: Member, [argument]: unknown[], caller: Link): Failure | undefined {
    if (name === 'addSource') return this.#add(argument as QRemoteObjectSourceLocation, caller);
    if (name === 'removeSource') this.#remove(caller, (argument as QRemoteObjectSourceLocation)[0]);
    else this.#removeAll(caller, (each) => this.#locations.get(each)?.hostUrl === argument);
    return undefined;
  }

  watch(watcher: Watcher): () => void {
    this.#watcher = watcher;
    return () => (this.#watcher = null);
  }

  onCallerLost(caller: Link): void {
    this.#removeAll(caller, () => true);
    this.#owned.delete(caller);
  }

  #add([name, info]: QRemoteObjectSourceLocation, caller: Link): Failure | undefined {
    const owned = this.#owned.get(caller) ?? new Set();
    const known = this.#locations.get(name);
    if (known && known.hostUrl !== info.hostUrl)
      return new Failure('BadArguments', `Another host has registered ${quoted(name)}`);
    const isFull = owned.size >= MOST_ENTRIES_OF_HOST || (!known && this.#locations.size >= MOST_ENTRIES);
    if (isFull || (name + info.typeName + info.hostUrl).length > LONGEST_ENTRY) {
      const limits = `${MOST_ENTRIES_OF_HOST} objects of ${LONGEST_ENTRY} characters, and all ${MOST_ENTRIES}`;
      return new Failure('BadArguments', `${quoted(name)} is not registered: a host may have ${limits}`);
    }
    // A host that was restarted may be back before its old connection has ended. Then both hold the entry.
    this.#owned.set(caller, owned.add(name));
    if (known) return undefined;
    this.#locations.set(name, info);
    this.#emit('remoteObjectAdded', [name, info]);
    return undefined;
  }

  #removeAll(caller: Link, isMeant: (name: string) => boolean): void {
    for (const name of this.#owned.get(caller) ?? []) if (isMeant(name)) this.#remove(caller, name);
  }

  #remove(caller: Link, name: string): void {
    const info = this.#owned.get(caller)?.delete(name) && this.#locations.get(name);
    if (!info || [...this.#owned.values()].some((names) => names.has(name))) return;
    this.#locations.delete(name);
    this.#emit('remoteObjectRemoved', [name, info]);
  }

  #emit(signal: string, location: QRemoteObjectSourceLocation): void {
    this.#watcher?.signalEmitted(this.remoteClass.signals.find(signal), [location]);
  }
}
