import { qWarning } from '../../../core/messages.js';
import { isSameValue } from '../../../datastream/wire.js';
import { printable, quoted } from '../../errors.js';
import { requestError } from '../../pending-calls.js';
import { ReplicaState } from '../constants.js';
import type { RemoteInterface, RemoteProtocolVersion } from '../interface-types.js';
import { defaultValues } from '../types/declared-class.js';
import type { Member, Property, RemoteClass } from '../types/remote-class.js';
import type { Invocable } from '../wire/packets.js';
import { childInterface, Classes, Snapshot, Unreadable } from './snapshots.js';

const { Uninitialized, Default, Valid, Suspect, SignatureMismatch } = ReplicaState;

/** A replica, or a proxy. The values that it is given are exact, and shared with the others. */
export interface Observer {
  /** The state may have changed again since, or back. */
  onStateChanged(): void;
  /** After the source has sent all its values. */
  onCaughtUp(changed: readonly Property[]): void;
  onSignal(signal: Member, args: readonly unknown[]): void;
  onPropertyChanged?(property: Property): void;
}

/** What is to be told once all is in order. A slot may block, and later packets are then delivered inside it. */
export type News = (() => void)[];

/** Takes the exact result of a call, in the order of the wire, and gives what its promise resolves with. */
export type ResultReader = (result: unknown) => unknown;

/** What a mirror needs from its connection. */
export interface Line {
  readonly version: RemoteProtocolVersion;
  /** Has the packets for the mirror's name delivered to it. */
  addRoute(mirror: Mirror): void;
  /** Also rejects its calls. */
  removeRoute(mirror: Mirror): void;
  send(mirror: Mirror, invocable: Invocable, args: readonly unknown[]): void;
  ask(mirror: Mirror, method: Member, args: readonly unknown[], onResult?: ResultReader): Promise<unknown>;
}

/** What a node knows of one remote object. All its replicas of one class share it. */
export class Mirror {
  state: ReplicaState;
  /** Null until a dynamic one hears from its source. */
  remoteClass: RemoteClass | null = null;
  classes: Classes;
  /** Exact values. For a child object it is a Mirror or null. */
  values: unknown[] = [];
  /** The checksum that the host has announced. */
  signature = '';
  line: Line | null = null;
  /** How many replicas a root has. Its subscription ends with the last. */
  replicaCount = 0;
  /** Replaced and never changed, since observers come and go while they are told. */
  observers: readonly Observer[] = [];
  /** They outlast a null, so that a child's replica follows whatever object the property holds. */
  readonly #children = new Map<string, Mirror>();

  /** `declared` is null for a dynamic one. A child's name comes from its host. */
  constructor(
    public name: string,
    readonly declared: RemoteInterface | null,
    readonly parent: Mirror | null = null,
  ) {
    this.classes = parent?.classes ?? new Classes();
    this.state = declared ? Default : Uninitialized;
    if (!declared) return;
    this.remoteClass = this.classes.ofInterface(declared);
    this.values = defaultValues(declared, this.remoteClass);
  }

  /** Whether the host must send definitions. */
  get isDynamic(): boolean {
    const lacksClass = (this.declared?.properties ?? []).some((property, index) => {
      return !property.replica && this.remoteClass?.properties[index]?.kind === 'object';
    });
    return !this.declared || lacksClass;
  }

  get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }

  observe(observer: Observer): void {
    this.observers = [...this.observers, observer];
  }

  unobserve(observer: Observer): void {
    this.observers = this.observers.filter((each) => each !== observer);
  }

  /** Exact. Throws if the source sent what cannot be read. */
  value(property: Property): unknown {
    const value = this.values[property.index];
    if (value instanceof Unreadable) {
      throw new TypeError(`The property ${quoted(property.name)} cannot be read: ${printable(value.reason)}`);
    }
    // As in Qt, a generated replica has its children before it has heard of them.
    return property.kind !== 'value' && this.state === Default ? this.#child(property) : value;
  }

  send(invocable: Invocable, args: readonly unknown[]): boolean {
    const line = this.state === Valid ? this.line : null;
    line?.send(this, invocable, args);
    if (!line) this.#warnUnsent(invocable.name);
    return line !== null;
  }

  /** Never throws. Without `onResult` it gives the result's `toJS()` value. */
  ask(method: Member, args: readonly unknown[], onResult?: ResultReader): Promise<unknown> {
    return this.state === Valid && this.line ? this.line.ask(this, method, args, onResult) : this.#refuse(method.name);
  }

  /** For a method that may have no result. Nobody waits for such a one, so its rejection must not end the process. */
  refuseUnknown(name: string): Promise<never> {
    const refusal = this.#refuse(name);
    refusal.catch(() => undefined);
    this.#warnUnsent(name);
    return refusal;
  }

  /** Takes all values. What observers must be told is added to `news`, children first, so that they see a whole tree. */
  catchUp({ remoteClass, values }: Snapshot, news: News): void {
    if (!values) return this.leave(SignatureMismatch, news);
    const { state, remoteClass: classBefore, values: before } = this;
    const earlier = ({ name }: Property): unknown => before[classBefore?.findProperty(name)?.index ?? -1];
    this.remoteClass = remoteClass;
    this.state = Valid;
    for (const [name, child] of this.#children) {
      if ((remoteClass.findProperty(name)?.kind ?? 'value') === 'value') child.leave(Suspect, news);
    }
    this.values = remoteClass.properties.map((property) => this.#adopt(property, values[property.index], news));
    const changed = remoteClass.properties.filter((property) => {
      const [old, value] = [earlier(property), this.values[property.index]];
      if (value instanceof Unreadable) return false;
      if (property.kind === 'value') return !classBefore || !isSameValue(old, value);
      return state === Default ? value === null : old !== value;
    });
    this.#tellState(state, news);
    news.push(() => this.#tell((observer) => observer.onCaughtUp(changed)));
  }

  changeProperty(property: Property, value: unknown, news: News): void {
    this.values[property.index] = this.#adopt(property, value, news);
    news.push(() => this.#tell((observer) => observer.onPropertyChanged?.(property)));
  }

  emit(signal: Member, args: readonly unknown[]): void {
    for (const observer of this.observers) observer.onSignal(signal, args);
  }

  /** Parts from the source. One that has never been valid is not suspect. */
  leave(state: ReplicaState, news: News): void {
    const before = this.state;
    this.line?.removeRoute(this);
    this.line = null;
    if (state !== Suspect || before === Valid) this.state = state;
    for (const child of this.#children.values()) child.leave(Suspect, news);
    this.#tellState(before, news);
  }

  #tell(tell: (observer: Observer) => void): void {
    for (const observer of this.observers) tell(observer);
  }

  #tellState(before: ReplicaState, news: News): void {
    if (this.state !== before) news.push(() => this.#tell((observer) => observer.onStateChanged()));
  }

  #child(property: Property): Mirror {
    const declared = childInterface(this.declared, property);
    const known = this.#children.get(property.name);
    const child = known?.declared === declared ? known : new Mirror(property.name, declared, this);
    this.#children.set(property.name, child);
    return child;
  }

  #adopt(property: Property, value: unknown, news: News): unknown {
    if (property.kind === 'value') return value;
    // Calls that are under way belong to the object before.
    const known = this.#children.get(property.name);
    if (!(value instanceof Snapshot) || known?.name !== value.name) known?.leave(Suspect, news);
    if (!(value instanceof Snapshot)) return value;
    const child = this.#child(property);
    child.name = value.name;
    child.classes = this.classes;
    if (!child.line) this.line?.addRoute(child);
    child.catchUp(value, news);
    return child;
  }

  #refuse(methodName: string): Promise<never> {
    return Promise.reject(requestError('Disconnected', methodName, this.#whyInvalid(), null));
  }

  #warnUnsent(name: string): void {
    qWarning('QRemoteObjectReplica', `${quoted(name)} was not sent: ${this.#whyInvalid()}`);
  }

  #whyInvalid(): string {
    return `The replica of ${quoted(this.name)} is in the state ${ReplicaState[this.state]}`;
  }
}
