import { quoted } from '../../errors.js';
import { Failure } from '../../guarded-slots.js';
import type { Link } from '../../link.js';
import type { QRemoteObjectSourceLocation, QRemoteObjectSourceLocationInfo } from '../interface-types.js';
import { REGISTRY_INTERFACE } from '../types/qt-interfaces.js';
import type { Member } from '../types/remote-class.js';
import { sourceClass } from './qremoteobjectsource.js';
import type { Servant, Watcher } from './servant.js';

const MOST_ENTRIES_OF_HOST = 4096;
const LONGEST_ENTRY = 2048;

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
    const isMeant = (each: string): boolean =>
      name === 'removeServer'
        ? this.#locations.get(each)?.hostUrl === argument
        : each === (argument as QRemoteObjectSourceLocation)[0];
    this.#remove(caller, isMeant);
    return undefined;
  }

  watch(watcher: Watcher): () => void {
    this.#watcher = watcher;
    return () => (this.#watcher = null);
  }

  onCallerLost(caller: Link): void {
    this.#remove(caller, () => true);
    this.#owned.delete(caller);
  }

  #add([name, info]: QRemoteObjectSourceLocation, caller: Link): Failure | undefined {
    const owned = this.#owned.get(caller) ?? new Set();
    const known = this.#locations.get(name);
    if (known && known.hostUrl !== info.hostUrl)
      return new Failure('BadArguments', `Another host has registered ${quoted(name)}`);
    if (owned.size >= MOST_ENTRIES_OF_HOST || (name + info.typeName + info.hostUrl).length > LONGEST_ENTRY) {
      const limits = `${MOST_ENTRIES_OF_HOST} objects of ${LONGEST_ENTRY} characters`;
      return new Failure('BadArguments', `${quoted(name)} is not registered: a host may have ${limits}`);
    }
    // A host that was restarted may be back before its old connection has ended. Then both hold the entry.
    this.#owned.set(caller, owned.add(name));
    if (known) return undefined;
    this.#locations.set(name, info);
    this.#emit('remoteObjectAdded', [name, info]);
    return undefined;
  }

  #remove(caller: Link, isMeant: (name: string) => boolean): void {
    const owned = this.#owned.get(caller) ?? new Set();
    for (const name of [...owned].filter(isMeant)) {
      const info = this.#locations.get(name);
      owned.delete(name);
      if (!info || [...this.#owned.values()].some((names) => names.has(name))) continue;
      this.#locations.delete(name);
      this.#emit('remoteObjectRemoved', [name, info]);
    }
  }

  #emit(signal: string, location: QRemoteObjectSourceLocation): void {
    this.#watcher?.signalEmitted(this.remoteClass.signals.find(signal), [location]);
  }
}
