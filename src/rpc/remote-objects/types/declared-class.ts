// From the interface that a program declares to the class that is on the wire.
import { checkString, describe } from '../../../core/checks.js';
import { refusedAt } from '../../../datastream/wire.js';
import { quoted } from '../../errors.js';
import type { RemoteInterface, RemoteMetaMethod, RemoteMetaProperty } from '../interface-types.js';
import type { RemoteMethodDeclaration, RemotePropertyDeclaration } from '../interface-types.js';
import { MODEL_TYPE } from '../wire/definition.js';
import { describeMethod, RemoteClass } from './remote-class.js';
import type { TypeScope } from './type-scope.js';

export function withPrefix(prefix: string, name: string): string {
  return prefix + name.charAt(0).toUpperCase() + name.slice(1);
}

function kindOf({ type }: RemotePropertyDeclaration): RemoteMetaProperty['kind'] {
  return type === MODEL_TYPE ? 'model' : type.endsWith('*') ? 'object' : 'value';
}

/** Whether a replica asks for changes through `pushName`. */
export function isPushed(property: RemotePropertyDeclaration): boolean {
  return (property.modifier ?? 'READPUSH') === 'READPUSH' && kindOf(property) === 'value';
}

export function isNotified(property: RemotePropertyDeclaration): boolean {
  return property.modifier !== 'CONSTANT';
}

/** The `remoteInterface` of a class. Throws TypeError if it has none. */
export function interfaceOf(type: unknown): RemoteInterface {
  const declared = typeof type === 'function' && (type as { remoteInterface?: RemoteInterface }).remoteInterface;
  if (declared) return declared;
  throw new TypeError(`${describe(type)} has no static remoteInterface: make the class with \`qtnet repc\``);
}

/** Adds the interface's types to the scope. */
export function declaredClass(declared: RemoteInterface, scope: TypeScope): RemoteClass {
  const { className, properties = [], signals = [], methods = [], enums = [], pods = [] } = declared;
  checkString('className', className);
  scope.add({ enums, pods }, className);
  const method = ({ name, parameters = [], returnType = 'void' }: RemoteMethodDeclaration): RemoteMetaMethod =>
    describeMethod({ name, parameters, returnType });
  const taking = (name: string, property: RemotePropertyDeclaration): RemoteMetaMethod =>
    method({ name, parameters: [{ name: property.name, type: property.type }] });
  const notify = (property: RemotePropertyDeclaration): RemoteMetaMethod => taking(`${property.name}Changed`, property);
  const push = (property: RemotePropertyDeclaration): RemoteMetaMethod =>
    taking(withPrefix('push', property.name), property);
  const definition = {
    className,
    properties: properties.map((property) => ({
      name: property.name,
      type: property.type,
      kind: kindOf(property),
      notifySignal: isNotified(property) ? notify(property).signature : null,
    })),
    signals: [...properties.filter(isNotified).map(notify), ...signals.map(method)],
    methods: [...properties.filter(isPushed).map(push), ...methods.map(method)],
    enums,
    pods,
  };
  return new RemoteClass(definition, scope);
}

/** What the properties start with. A child object or a model is null. */
export function defaultValues(declared: RemoteInterface, { properties }: RemoteClass): unknown[] {
  return properties.map(({ name, kind, codec, index }) => {
    const given = declared.properties?.[index]?.defaultValue;
    try {
      return kind !== 'value' ? null : given === undefined ? codec.empty() : codec.normalize(given, 0);
    } catch (error) {
      throw refusedAt(`the default of ${quoted(name)}`, error);
    }
  });
}
