import type { QVariant } from '../../../datastream/wire.js';
import type { Link } from '../../link.js';
import type { RemoteProtocolVersion } from '../interface-types.js';
import type { Member, Property, RemoteClass } from '../types/remote-class.js';
import type { Types } from '../wire/definition.js';

/** Hears what replicas must be told. */
export interface Watcher {
  propertyChanged(property: Property): void;
  /** Throws if an argument has the wrong type. */
  signalEmitted(signal: Member, args: readonly unknown[]): void;
}

/** The answer to a call that was passed on. Unlike a promise, it keeps its place among the signals around it. */
export class Forwarded {
  onAnswer: ((answer: unknown) => void) | null = null;

  /** Takes a result or a Failure. */
  answer(answer: unknown): void {
    this.onAnswer?.(answer);
    this.onAnswer = null;
  }
}

/** What answers for an object that a host shares. Values that it is given are exact. */
export interface Servant {
  readonly remoteClass: RemoteClass;
  /** What it stands for. Two servants for the same thing are interchangeable. */
  readonly subject: object;
  /** The checksum of its class; empty if it has none. */
  signature(version: RemoteProtocolVersion): string;
  /** For a child object it gives a Servant or null. */
  read(property: Property): unknown;
  /** The types to send along with a value, if it holds a POD that the class's definition lacks. */
  typesFor?(value: QVariant): Types | null;
  /** Gives a Failure if the property is not for replicas to write, and otherwise what the setter gives. */
  write(property: Property, value: unknown): unknown;
  /** Gives the result, a promise of it, a Forwarded or a Failure. It may change `args`. */
  call(method: Member, args: unknown[], caller: Link): unknown;
  /** Gives what ends the watch. */
  watch(watcher: Watcher): () => void;
  onCallerLost?(caller: Link): void;
}
