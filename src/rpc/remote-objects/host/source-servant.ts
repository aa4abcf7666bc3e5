import { describe } from '../../../core/checks.js';
import { kLifecycle, Lifecycle } from '../../../core/internal.js';
import { QObject } from '../../../core/qobject.js';
import { Signal } from '../../../core/signal.js';
import { isSameValue } from '../../../datastream/wire.js';
import { disconnectEach } from '../../devices.js';
import { quoted } from '../../errors.js';
import { Failure } from '../../guarded-slots.js';
import type { RemoteMethodDeclaration } from '../interface-types.js';
import type { RemoteInterface, RemotePropertyDeclaration, RemoteProtocolVersion } from '../interface-types.js';
import { typesIn } from '../types/announced-class.js';
import { interfaceOf, isNotified, isPushed, withPrefix } from '../types/declared-class.js';
import type { Member, Property, RemoteClass } from '../types/remote-class.js';
import { valueCodec } from '../types/value-codec.js';
import { kStored, QRemoteObjectSource, refuseModel, sourceClass } from './qremoteobjectsource.js';
import type { Servant, Watcher } from './servant.js';

type Slot = (...args: unknown[]) => unknown;

/** Answers for an object of the program. Only the members that its interface declares can be reached. */
export class SourceServant implements Servant {
  readonly remoteClass: RemoteClass;
  readonly subject: QObject;
  readonly #declared: RemoteInterface;
  // The names of the object's members, by the indices on the wire.
  readonly #getters: readonly string[];
  readonly #writers: readonly (string | null)[];
  readonly #methods: readonly string[];
  readonly #signals: readonly Signal<unknown[]>[];

  /** Throws TypeError if the object lacks a member, or a type is unknown. */
  constructor(subject: QObject, declared: RemoteInterface = interfaceOf(subject.constructor)) {
    const { properties = [], signals = [], methods = [] } = declared;
    this.subject = subject;
    this.#declared = declared;
    this.remoteClass = sourceClass(declared);
    this.#getters = properties.map(({ name, members }) => this.#method(members?.get ?? name));
    this.#writers = properties.map((property) => this.#writerOf(property));
    const pushes = properties.flatMap((property, index) => (isPushed(property) ? (this.#writers[index] ?? []) : []));
    this.#methods = [...pushes, ...methods.map((method) => this.#slotOf(method))];
    const notifiers = properties.filter(isNotified).map(({ name, members }) => members?.changed ?? `${name}Changed`);
    this.#signals = [...notifiers, ...signals.map(({ name, member }) => member ?? name)].map((name) =>
      this.#signal(name),
    );
    const { definition, scope } = this.remoteClass;
    const valueTypes = typesIn({ ...definition, pods: [] }).filter((type) => type !== 'void' && !type.endsWith('*'));
    for (const type of valueTypes) valueCodec(scope, type).check();
  }

  signature(version: RemoteProtocolVersion): string {
    return this.#declared.signatures?.[version] ?? '';
  }

  read({ name, index, kind, codec }: Property): unknown {
    const value = this.#invoke(this.#getters[index] ?? '', []);
    if (kind === 'value') {
      // A plain value does not tell the types of the variants in it, which the stored one still has.
      const stored = this.subject instanceof QRemoteObjectSource ? this.subject[kStored]?.[index] : undefined;
      const mayDiffer = stored !== undefined && codec.name.includes('QVariant');
      return mayDiffer && isSameValue(codec.toJS(stored), value) ? stored : value;
    }
    if (value === null || value === undefined) return null;
    if (kind === 'model') throw refuseModel(name);
    if (!(value instanceof QObject)) throw new TypeError(`${quoted(name)} must be a source, not ${describe(value)}`);
    return value[kLifecycle] === Lifecycle.Alive ? new SourceServant(value) : null;
  }

  write({ name, index, codec }: Property, value: unknown): unknown {
    const writer = this.#writers[index];
    return writer
      ? this.#invoke(writer, [codec.toJS(value)])
      : new Failure('BadArguments', `${quoted(name)} is read-only`);
  }

  call({ index, codecs }: Member, args: unknown[]): unknown {
    for (let i = 0; i < args.length; i++) args[i] = codecs[i]?.toJS(args[i]);
    return this.#invoke(this.#methods[index] ?? '', args);
  }

  watch(watcher: Watcher): () => void {
    const { signals, properties } = this.remoteClass;
    const connections = signals.all.flatMap((signal) => {
      const property = properties.find(({ notify }) => notify === signal);
      const slot = (...args: unknown[]): void =>
        property ? watcher.propertyChanged(property) : watcher.signalEmitted(signal, args);
      return this.#signals[signal.index]?.connect(slot) ?? [];
    });
    return () => disconnectEach(connections);
  }

  #invoke(name: string, args: unknown[]): unknown {
    return (this.subject as unknown as Record<string, Slot>)[name]?.(...args);
  }

  /** A write to a READPUSH property goes through `pushName` too, so that the source has its say. */
  #writerOf(property: RemotePropertyDeclaration): string | null {
    const { name, members, modifier, type } = property;
    const push = members?.push ?? withPrefix('push', name);
    if (isPushed(property) && push in this.subject) return this.#method(push);
    const isWritable = isPushed(property) || (modifier === 'READWRITE' && !type.endsWith('*'));
    return isWritable ? this.#method(members?.set ?? withPrefix('set', name)) : null;
  }

  /** An overload without a method of its own goes to that of the first. */
  #slotOf({ name, member = name }: RemoteMethodDeclaration): string {
    const first = this.#declared.methods?.find((other) => other.name === name);
    return this.#method(member in this.subject ? member : (first?.member ?? name));
  }

  #method(name: string): string {
    if (typeof Reflect.get(this.subject, name) === 'function') return name;
    throw new TypeError(`The source of ${quoted(this.#declared.className)} has no method ${quoted(name)}`);
  }

  #signal(name: string): Signal<unknown[]> {
    const signal: unknown = Reflect.get(this.subject, name);
    if (signal instanceof Signal) return signal as Signal<unknown[]>;
    throw new TypeError(`The source of ${quoted(this.#declared.className)} has no signal ${quoted(name)}`);
  }
}
