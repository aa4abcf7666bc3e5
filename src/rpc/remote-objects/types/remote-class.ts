import { checkString } from '../../../core/checks.js';
import { parseSignature } from '../../../core/signature.js';
import { QVariant } from '../../../datastream/wire.js';
import { quoted } from '../../errors.js';
import type { RemoteMetaMethod, RemoteMetaProperty } from '../interface-types.js';
import { signatureOf, type Definition } from '../wire/definition.js';
import { Call, type Invocable } from '../wire/packets.js';
import { isOpaque } from './pod-containers.js';
import type { TypeScope } from './type-scope.js';
import { valueCodec, type ValueCodec } from './value-codec.js';

/** A signal or a method. */
export interface Member extends Invocable {
  readonly signature: string;
  readonly codecs: readonly ValueCodec[];
  /** Null if it has none. */
  readonly result: ValueCodec | null;
  /** The same for a generated replica of Qt 6, which would not unwrap a container of PODs. */
  readonly bareResult: ValueCodec | null;
}

/** As an Invocable, it is the writing of the property. */
export interface Property extends Invocable {
  readonly kind: RemoteMetaProperty['kind'];
  readonly codec: ValueCodec;
  readonly notify: Member | null;
  /** Whether the value is the first argument of `notify`. */
  readonly isValueNotified: boolean;
}

/** Whether its signal follows from its value. That of a class without a `.rep` file may have any arguments. */
export function isPlainlyNotified({ notify, isValueNotified }: Property): boolean {
  return notify?.codecs.length === Number(isValueNotified);
}

/** What `name(type,type)` is, whichever way the types are spelled. */
function comparable(types: readonly string[], scope: TypeScope): string[] {
  return types.map((type) => {
    try {
      return scope.enumType(type) ? type : scope.declaredType(type).codec.name;
    } catch {
      return type;
    }
  });
}

/** Qt has several names for a set of flags, so any two enums count as one type. */
function isAlike(types: readonly string[], scope: TypeScope): boolean {
  return types.every((type) => scope.enumType(type)) || new Set(comparable(types, scope)).size === 1;
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  }
  return groups;
}

/** The first overload that takes the arguments, unless a later one has the very types that they would have on their own. */
function bestFor(overloads: readonly Member[], args: readonly unknown[] | undefined): readonly Member[] {
  if (!args) return overloads;
  const holds =
    (test: (codec: ValueCodec, arg: unknown) => unknown) =>
    (member: Member): boolean => {
      try {
        return member.codecs.every((codec, i) => test(codec, args[i]) !== false);
      } catch {
        return false;
      }
    };
  const counted = overloads.filter(({ codecs }) => codecs.length === args.length);
  if (counted.length < 2) return counted;
  const fitting = counted.filter(holds((codec, arg) => void codec.normalize(arg, 0)));
  const exact = fitting.filter(holds((codec, arg) => codec.name === new QVariant(arg).typeName()));
  return [...exact, ...fitting].slice(0, 1);
}

/** The signals or the methods of a class. */
export class Members {
  readonly all: readonly Member[];
  readonly #kind: string;
  readonly #owner: RemoteClass;
  readonly #byName: Map<string, Member[]>;
  readonly #bySignature: Map<string, Member>;

  constructor(kind: 'signal' | 'method', owner: RemoteClass, declared: readonly RemoteMetaMethod[]) {
    this.#kind = kind;
    this.#owner = owner;
    this.all = declared.map(({ name, signature, parameters, returnType }, index) => ({
      name,
      signature,
      call: Call.Method,
      index,
      codecs: parameters.map(({ type }) => valueCodec(owner.scope, type)),
      result: returnType === 'void' ? null : valueCodec(owner.scope, returnType),
      bareResult: returnType === 'void' ? null : valueCodec(owner.scope, returnType, false),
    }));
    // Qt lists a signal once for each property that it tells of, and sends each. All values are there by the last.
    this.#bySignature = new Map(this.all.map((member) => [member.signature, member]));
    this.#byName = groupBy([...this.#bySignature.values()], ({ name }) => name);
  }

  withSignature(signature: string): Member | undefined {
    return this.#bySignature.get(signature);
  }

  /** By name or by signature. The arguments may tell overloads apart. Throws TypeError unless just one fits. */
  find(text: string, args?: readonly unknown[]): Member {
    const named = this.#byName.get(text);
    const exact = named?.length === 1 ? named[0] : this.#bySignature.get(text);
    if (exact) return exact;
    checkString('name', text);
    const fitting = named ? bestFor(named, args) : this.#spelledOtherwise(text);
    if (fitting[0] && fitting.length === 1) return fitting[0];
    const { className } = this.#owner.definition;
    if (!named) throw new TypeError(`${quoted(className)} has no ${this.#kind} ${quoted(text)}`);
    const signatures = named.slice(0, 8).map(({ signature }) => quoted(signature));
    throw new TypeError(
      `${quoted(text)} is overloaded: ${args ? 'the arguments fit none' : 'give one'} of ${signatures.join(', ')}`,
    );
  }

  /** A signature may also name the container that Qt 6 hides, and then its type is used. */
  #spelledOtherwise(text: string): Member[] {
    const { scope, definition } = this.#owner;
    const { name = '', parameters = [] } = parseSignature(text) ?? {};
    const types = parameters.map((type) => scope.canonical(type, definition.className));
    const wanted = comparable(types, scope);
    const fits = ({ codecs }: Member): boolean => {
      const own = codecs.map((codec) => codec.name);
      return (
        own.length === types.length && comparable(own, scope).every((type, i) => isOpaque(type) || type === wanted[i])
      );
    };
    return (this.#byName.get(name) ?? []).filter(fits).map((member) => ({
      ...member,
      codecs: member.codecs.map((codec, i) => (isOpaque(codec.name) ? valueCodec(scope, types[i] ?? '') : codec)),
    }));
  }
}

export function describeMethod({
  name,
  parameters,
  returnType,
}: Omit<RemoteMetaMethod, 'signature'>): RemoteMetaMethod {
  const types = parameters.map(({ type }) => type);
  return { name, signature: signatureOf(name, types), parameters, returnType };
}

/** A class's definition, with the codecs for its values. */
export class RemoteClass {
  readonly properties: readonly Property[];
  readonly signals: Members;
  readonly methods: Members;
  readonly #properties: Map<string, Property>;

  /** The definition's types must be in the scope, under their canonical names. */
  constructor(
    readonly definition: Definition,
    readonly scope: TypeScope,
  ) {
    this.signals = new Members('signal', this, definition.signals);
    this.methods = new Members('method', this, definition.methods);
    this.properties = definition.properties.map(({ name, type, kind, notifySignal }, index) => {
      const codec = valueCodec(scope, type);
      const notify = this.signals.withSignature(notifySignal ?? '') ?? null;
      const first = notify?.codecs[0]?.name;
      const isValueNotified =
        first !== undefined && (definition.className !== '' || kind !== 'value' || isAlike([first, type], scope));
      const codecs = [valueCodec(scope, type, false)];
      return { name, call: Call.WriteProperty, index, codecs, kind, codec, notify, isValueNotified };
    });
    this.#properties = new Map(this.properties.map((property) => [property.name, property]));
  }

  findProperty(name: string): Property | undefined {
    return this.#properties.get(name);
  }

  /** Throws TypeError if there is none. */
  property(name: string): Property {
    const property = this.#properties.get(name);
    if (!property) throw new TypeError(`${quoted(this.definition.className)} has no property ${quoted(name)}`);
    return property;
  }
}
