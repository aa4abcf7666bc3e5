import type { QVariant } from '../../../datastream/wire.js';
import { messageOf, quoted, QxtRPCError } from '../../errors.js';
import { Failure } from '../../guarded-slots.js';
import type { RemoteProtocolVersion } from '../interface-types.js';
import { Mirror, type Observer } from '../replica/mirror.js';
import { isPlainlyNotified, RemoteClass, type Member, type Property } from '../types/remote-class.js';
import { TypeScope } from '../types/type-scope.js';
import type { Types } from '../wire/definition.js';
import { Forwarded, type Servant, type Watcher } from './servant.js';

/** Answers for an object on another host, through its mirror. */
export class Relay implements Servant {
  readonly remoteClass: RemoteClass;
  readonly subject: Mirror;
  /** The same class, with the types as the source knows them. */
  readonly #upstream: RemoteClass;

  constructor(mirror: Mirror, upstream: RemoteClass) {
    const scope = new TypeScope('Replica');
    scope.add(upstream.definition, upstream.definition.className);
    this.remoteClass = new RemoteClass(upstream.definition, scope);
    this.subject = mirror;
    this.#upstream = upstream;
  }

  /** The two versions have different checksums, and one does not follow from the other. */
  signature(version: RemoteProtocolVersion): string {
    const { declared, line, signature } = this.subject;
    return declared?.signatures?.[version] ?? (line?.version === version ? signature : '');
  }

  read(property: Property): unknown {
    const value = this.subject.value(property);
    return value instanceof Mirror ? value.remoteClass && new Relay(value, value.remoteClass) : value;
  }

  /** A host tells of a POD in a QVariant only when the property first holds one. */
  typesFor(value: QVariant): Types | null {
    const { scope, definition } = this.#upstream;
    const pod = scope.pods.get(value.typeName() ?? '');
    if (!pod || definition.pods.some(({ name }) => name === pod.name)) return null;
    // A scope only grows, and began with the types of the definition.
    const types = {
      enums: [...scope.enums.values()].slice(definition.enums.length),
      pods: [...scope.pods.values()].slice(definition.pods.length),
    };
    this.remoteClass.scope.add(types);
    return types;
  }

  write({ name, index, kind }: Property, value: unknown): unknown {
    const modifier = this.subject.declared?.properties?.[index]?.modifier ?? 'READPUSH';
    const property = kind === 'value' && modifier.match(/^READ(PUSH|WRITE)$/) && this.#upstream.properties[index];
    return property
      ? this.subject.send(property, [value])
      : new Failure('BadArguments', `${quoted(name)} is read-only`);
  }

  call({ index }: Member, args: unknown[]): unknown {
    const method = this.#upstream.methods.all[index];
    if (!method?.result) return method && void this.subject.send(method, args);
    const forwarded = new Forwarded();
    this.subject
      .ask(method, args, (result) => forwarded.answer(result))
      .catch((error: unknown) => {
        const code = error instanceof QxtRPCError && error.code === 'BadArguments' ? error.code : 'SlotFailed';
        forwarded.answer(new Failure(code, messageOf(error)));
      });
    return forwarded;
  }

  watch(watcher: Watcher): () => void {
    const { properties, signals } = this.remoteClass;
    const changed = ({ index }: Property): void => {
      // The same class may have been announced anew, but another one ends this relay.
      if (properties[index]) watcher.propertyChanged(properties[index]);
    };
    const observer: Observer = {
      onStateChanged: () => undefined,
      onCaughtUp: (all) => all.forEach(changed),
      onPropertyChanged: changed,
      onSignal({ index }, args) {
        const signal = signals.all[index];
        const isSent = properties.some((property) => property.notify === signal && isPlainlyNotified(property));
        if (signal && !isSent) watcher.signalEmitted(signal, args);
      },
    };
    this.subject.observe(observer);
    return () => this.subject.unobserve(observer);
  }
}
