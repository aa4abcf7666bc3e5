// The identifiers of the output. A declared name that is taken gets a trailing `_`.
import { spell } from '../../datastream/types/type-name.js';
import { parametersOf } from './scopes.js';
import type { RepClass, RepField, RepMethod, RepProperty } from './syntax.js';

const words = (text: string): string[] => text.split(/\s+/);

const KEYWORDS = words(`arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof var void while with yield`);

/** Besides keywords: TypeScript's own types, and the globals that the output or its CommonJS form uses. */
export const RESERVED_IN_MODULE = [
  ...KEYWORDS,
  ...words(`abstract any as asserts async bigint boolean declare infer intrinsic is keyof namespace never number object
    readonly satisfies string symbol type undefined unique unknown Array Buffer Infinity Map NaN Object Promise Readonly
    ReadonlyMap ReadonlySet Record Set Symbol exports globalThis module require __dirname __esModule __filename __proto__`),
];

// These are spelled out, so that the output does not depend on the runtime, and no addon is loaded. A test compares them.
const OF_OBJECT = words(`__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__ __proto__ constructor
  hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf`);
const OF_QOBJECT = [
  ...OF_OBJECT,
  ...words(`then blockSignals children deleteLater destroy destroyed dynamicPropertyNames findChild findChildren killTimer
    objectName parent property sender setObjectName setParent setProperty signalsBlocked startTimer timerEvent`),
];
const OF_CLASS = [
  ...OF_OBJECT,
  ...words('apply arguments bind call caller length name prototype remoteInterface then'),
];

export type Role = 'replica' | 'source';

export const RESERVED_MEMBERS: Record<Role, readonly string[]> = {
  replica: [
    ...OF_QOBJECT,
    ...words(`initialized invokeRemote isInitialized isReplicaValid node notified remoteProperty remoteSignal setNode
      setRemoteProperty state stateChanged waitForSource waitForSourceAsync`),
  ],
  source: [...OF_QOBJECT, 'storeValue', 'storedValue'],
};

export const RESERVED_STATICS: Record<Role, readonly string[]> = {
  replica: [...OF_CLASS, ...words('State Uninitialized Default Valid Suspect SignatureMismatch')],
  source: OF_CLASS,
};

export function capitalized(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** A distinct name for each wish. Of two equal wishes the first wins, and no changed name takes what another wished. */
export function distinctNames(wishes: readonly string[], reserved: readonly string[]): string[] {
  const wished = new Set(wishes);
  const taken = new Set(reserved);
  return wishes.map((wish) => {
    let name = wish;
    while (taken.has(name) || (name !== wish && wished.has(name))) name += '_';
    taken.add(name);
    return name;
  });
}

/** Like `distinctNames`, as a function from the thing that is named. */
export function nameAll<Key>(
  wishes: readonly (readonly [Key, string])[],
  reserved: readonly string[],
): (key: Key) => string {
  const names = distinctNames(
    wishes.map(([, wish]) => wish),
    reserved,
  );
  const byKey = new Map(wishes.map(([key], index) => [key, names[index]]));
  return (key) => byKey.get(key) ?? '';
}

export function parameterNames(parameters: readonly Pick<RepField, 'name'>[]): string[] {
  return distinctNames(
    parameters.map(({ name }, index) => name || `arg${index + 1}`),
    KEYWORDS,
  );
}

/** The members that a property has on one side. Those that it lacks are empty. */
export type PropertyMembers = Record<'get' | 'changed' | 'push' | 'set', string>;

export function usualMembers({ name, modifier }: RepProperty, role: Role): PropertyMembers {
  return {
    get: name,
    changed: modifier === 'CONSTANT' ? '' : `${name}Changed`,
    push: modifier === 'READPUSH' ? `push${capitalized(name)}` : '',
    set: role === 'source' || modifier === 'READWRITE' ? `set${capitalized(name)}` : '',
  };
}

/** Whether only a simple source has a setter, which is protected. */
export function isSetInPrivate({ modifier }: RepProperty): boolean {
  return modifier === 'READONLY' || modifier === 'CONSTANT';
}

/** JavaScript cannot tell `f(int)` from `f(double)`, so each overload after the first is named after its types. */
function methodWishes(methods: readonly RepMethod[]): [RepMethod, string][] {
  const seen = new Set<string>();
  return methods.map((method) => {
    const types = parametersOf(method).flatMap(({ type }) => spell(type.node).match(/\w+/g) ?? []);
    const wish = seen.has(method.name) ? `${method.name}_${types.join('_') || 'void'}` : method.name;
    seen.add(method.name);
    return [method, wish];
  });
}

export interface MemberNames {
  ofProperty(property: RepProperty): PropertyMembers;
  ofMethod(method: RepMethod): string;
}

export function memberNames({ properties, signals, slots }: RepClass, role: Role): MemberNames {
  const wishesFor = (part: keyof PropertyMembers, list = properties): [string, string][] =>
    list
      .map((each): [string, string] => [`${part} ${each.name}`, usualMembers(each, role)[part]])
      .filter(([, wish]) => wish);
  const nameOf = nameAll<string | RepMethod>(
    [
      ...wishesFor('get'),
      ...wishesFor('changed'),
      ...wishesFor('push'),
      ...wishesFor(
        'set',
        properties.filter((each) => !isSetInPrivate(each)),
      ),
      ...methodWishes(signals),
      ...methodWishes(slots),
      ...wishesFor('set', properties.filter(isSetInPrivate)),
    ],
    RESERVED_MEMBERS[role],
  );
  return {
    ofMethod: nameOf,
    ofProperty: ({ name }) => ({
      get: nameOf(`get ${name}`),
      changed: nameOf(`changed ${name}`),
      push: nameOf(`push ${name}`),
      set: nameOf(`set ${name}`),
    }),
  };
}
