import { kLifecycle, Lifecycle } from '../../../core/internal.js';
import { qWarning } from '../../../core/messages.js';
import { Signal } from '../../../core/signal.js';
import { quoted } from '../../errors.js';
import type { RemoteInterface } from '../interface-types.js';
import type { Member, Property, RemoteClass } from '../types/remote-class.js';
import { Mirror } from './mirror.js';
import { kHearSignal, kHearValues, kMakeChild, kMirror, ReplicaBase } from './replica-base.js';
import { Unreadable } from './snapshots.js';

/** @internal */
export const kKnownMirror = Symbol('knownMirror');

/**
 * A local stand-in for an object in another program, its source. `qtnet repc` makes a subclass for each class of a
 * `.rep` file, and `QRemoteObjectNode.acquire` gives an instance of that.
 */
export class QRemoteObjectReplica extends ReplicaBase {
  /** Emitted after the source has sent all its values, and the signals of those that differ have been emitted. */
  readonly notified: Signal = new Signal(this, 'notified()');
  /** By the name or signature that they were asked for. */
  readonly #signals = new Map<string, Signal<unknown[]>>();
  /** The same by index, in the class that they were last looked up in. */
  #bound: { readonly remoteClass: RemoteClass; readonly signals: Map<number, Signal<unknown[]>[]> } | null = null;
  readonly #children = new Map<Mirror, ReplicaBase>();
  #withoutNode: Mirror | undefined;

  /** The source's signal of that name or signature. */
  protected remoteSignal<Args extends unknown[]>(signatureOrName: string): Signal<Args> {
    const key = this.#signals.has(signatureOrName)
      ? signatureOrName
      : (this[kMirror]?.remoteClass?.signals.find(signatureOrName).signature ?? signatureOrName);
    if (!this.#signals.has(key)) this.#bound = null;
    const signal = this.#signals.get(key) ?? new Signal(this, key);
    this.#signals.set(key, signal);
    return signal as unknown as Signal<Args>;
  }

  /** A copy of the last value that was heard, or the replica of a child object. */
  protected remoteProperty(name: string): unknown {
    const mirror = this[kKnownMirror]();
    const property = mirror.remoteClass?.property(name);
    return property ? this.#toJS(property, mirror.value(property)) : null;
  }

  /** Asks the source to change a property. The replica has the new value once the source has answered. */
  protected setRemoteProperty(name: string, value: unknown): boolean {
    const mirror = this[kKnownMirror]();
    const property = mirror.remoteClass?.property(name);
    if (property?.kind !== 'value') throw new TypeError(`Only the source can set ${quoted(name)}`);
    return mirror.send(property, [value]);
  }

  /** Calls a method of the source. One with a result gives a promise. */
  protected invokeRemote(signatureOrName: string, args: readonly unknown[]): Promise<unknown> | undefined {
    const mirror = this[kKnownMirror]();
    const method = mirror.remoteClass?.methods.find(signatureOrName, args);
    if (!method) return mirror.refuseUnknown(signatureOrName);
    if (method.result) return mirror.ask(method, args);
    mirror.send(method, args);
    return undefined;
  }

  /** @internal Without a node, it has its default values. */
  [kKnownMirror](): Mirror {
    const declared = (this.constructor as { remoteInterface?: RemoteInterface }).remoteInterface ?? null;
    return this[kMirror] ?? (this.#withoutNode ??= new Mirror(declared?.className ?? '', declared));
  }

  /** @internal */
  [kHearValues](changed: readonly Property[]): void {
    const values = this[kMirror]?.values ?? [];
    for (const { notify, index, isValueNotified } of changed) {
      if (!notify || values[index] instanceof Unreadable) continue;
      // The signal of a class without a .rep file may have other arguments, which the host has not sent.
      const args = notify.codecs.map((_, i) => (i === 0 && isValueNotified ? values[index] : null));
      this[kHearSignal](notify, args);
    }
    this.notified.emit();
  }

  /** @internal */
  [kHearSignal](member: Member, args: readonly unknown[]): void {
    const remoteClass = this[kMirror]?.remoteClass;
    if (!remoteClass) return;
    const bound = this.#bound?.remoteClass === remoteClass ? this.#bound.signals : this.#bind(remoteClass);
    for (const signal of bound.get(member.index) ?? []) {
      signal.emit(...member.codecs.map((codec, i) => this.#toJS({ codec }, args[i])));
    }
  }

  #bind(remoteClass: RemoteClass): Map<number, Signal<unknown[]>[]> {
    const signals = new Map<number, Signal<unknown[]>[]>();
    for (const [text, signal] of this.#signals) {
      try {
        const { index } = remoteClass.signals.find(text);
        signals.set(index, [...(signals.get(index) ?? []), signal]);
      } catch (error) {
        qWarning('QRemoteObjectReplica', (error as TypeError).message);
      }
    }
    this.#bound = { remoteClass, signals };
    return signals;
  }

  #toJS({ codec }: Pick<Property, 'codec'>, value: unknown): unknown {
    if (value instanceof Mirror) return this.#childFor(value);
    return value === null ? null : codec.toJS(value);
  }

  #childFor(mirror: Mirror): ReplicaBase | null {
    const known = this.#children.get(mirror);
    if (known && (known[kLifecycle] === Lifecycle.Alive || this[kLifecycle] !== Lifecycle.Alive)) return known;
    const child = this.node()?.[kMakeChild](mirror) ?? null;
    child?.setParent(this);
    if (child) this.#children.set(mirror, child);
    return child;
  }
}
