import { QObject } from '../../../core/qobject.js';
import { Signal } from '../../../core/signal.js';
import { isSameValue, refusedAt } from '../../../datastream/wire.js';
import { quoted } from '../../errors.js';
import type { RemoteInterface } from '../interface-types.js';
import { declaredClass, defaultValues, interfaceOf } from '../types/declared-class.js';
import type { Property, RemoteClass } from '../types/remote-class.js';
import { TypeScope } from '../types/type-scope.js';

/** @internal */
export const kStored = Symbol('stored');

const classes = new WeakMap<RemoteInterface, RemoteClass>();

/** No client can announce types, so all sources of one interface share its class. */
export function sourceClass(declared: RemoteInterface): RemoteClass {
  const known = classes.get(declared) ?? declaredClass(declared, new TypeScope('Replica'));
  classes.set(declared, known);
  return known;
}

/**
 * An object that a host shares with replicas in other programs. `qtnet repc` makes two subclasses for each class of a
 * `.rep` file: `NameSource`, whose getters and setters you write, and `NameSimpleSource`, which stores the values.
 */
export class QRemoteObjectSource extends QObject {
  /** @internal Exact values, by the index of their property. Null until one is asked for. */
  [kStored]: unknown[] | null = null;

  /** A copy of what `storeValue` has stored, or of the property's default value. */
  protected storedValue(name: string): unknown {
    const { kind, codec, index } = this.#property(name);
    return kind === 'value' ? codec.toJS(this.#values()[index]) : this.#values()[index];
  }

  /** Stores a copy, and emits the property's signal if it differs. Throws TypeError or RangeError for the wrong type. */
  protected storeValue(name: string, value: unknown): void {
    const property = this.#property(name);
    const values = this.#values();
    const stored = normalize(property, value);
    const old = values[property.index];
    if (property.kind === 'value' ? isSameValue(old, stored) : old === stored) return;
    values[property.index] = stored;
    const renamed = interfaceOf(this.constructor).properties?.[property.index]?.members?.changed;
    const changed: unknown = property.notify && Reflect.get(this, renamed ?? property.notify.name);
    if (changed instanceof Signal) changed.emit(this.storedValue(name));
  }

  #property(name: string): Property {
    return sourceClass(interfaceOf(this.constructor)).property(name);
  }

  #values(): unknown[] {
    if (this[kStored]) return this[kStored];
    const declared = interfaceOf(this.constructor);
    return (this[kStored] = defaultValues(declared, sourceClass(declared)));
  }
}

export function refuseModel(name: string): TypeError {
  return new TypeError(`The MODEL ${quoted(name)} must be null: qtnet has replicas of models, but no sources of them`);
}

function normalize({ name, kind, codec }: Property, value: unknown): unknown {
  if (kind === 'model' && value !== null) throw refuseModel(name);
  if (kind !== 'value') {
    if (value !== null) interfaceOf(value?.constructor);
    return value;
  }
  try {
    return codec.normalize(value, 0);
  } catch (error) {
    throw refusedAt(`the property ${quoted(name)}`, error);
  }
}
