// Between a class and the definition that a host announces for it, in which Qt's spelling of types varies.
import { parseSignature } from '../../../core/signature.js';
import { metaType, qtEnum, type Writer } from '../../../datastream/wire.js';
import type { RemoteField, RemoteMetaMethod, RemoteMetaProperty } from '../interface-types.js';
import { writeDefinition, writeTypes, type Definition, type Spelling, type Types } from '../wire/definition.js';
import { isQt6 } from '../wire/dialect.js';
import { withPrefix } from './declared-class.js';
import { isOpaque, isPodContainer, OPAQUE_LIST, OPAQUE_MAP } from './pod-containers.js';
import { describeMethod, RemoteClass } from './remote-class.js';
import type { TypeScope } from './type-scope.js';

/** Qt 6 hides the type of a property that is a container of PODs, but for the signature of its signal. */
function revealedType({ type, notifySignal }: RemoteMetaProperty, notify: RemoteMetaMethod | undefined): string {
  if (!isOpaque(type)) return type;
  const hints = [notify?.parameters[0]?.type, notify && parseSignature(notifySignal ?? '')?.parameters[0]];
  return hints.find((hint) => hint !== undefined && !isOpaque(hint)) ?? type;
}

function isRegistered(type: string): boolean {
  try {
    return Boolean(metaType(type));
  } catch {
    return false;
  }
}

/** Adds the definition's types to the scope. */
export function announcedClass(announced: Definition, scope: TypeScope): RemoteClass {
  const { className } = announced;
  // A class without a .rep file has no name. Its gadgets look like PODs, but have stream operators of their own.
  const pods = announced.pods.filter(({ name }) => className !== '' || !isRegistered(name));
  scope.add({ enums: announced.enums, pods }, className);
  const canonical = (type: string): string => scope.canonical(type, className);
  const keys = [({ name }: RemoteMetaMethod) => name, ({ signature }: RemoteMetaMethod) => signature];
  const signalsByKey = new Map(keys.flatMap((keyOf) => announced.signals.map((signal) => [keyOf(signal), signal])));
  const revealed = new Map<string, string>();
  const notified = announced.properties.map((property) => {
    const signature = property.notifySignal ?? '';
    const notify = signalsByKey.get(signature) ?? signalsByKey.get(signature.slice(0, signature.indexOf('(')));
    const type = canonical(revealedType(property, notify));
    const carriers = [notify?.name ?? '', withPrefix('push', property.name), `push${property.name}`];
    if (isOpaque(property.type)) for (const name of carriers) revealed.set(name, type);
    return { property, type, notify };
  });
  function method({ name, parameters, returnType }: RemoteMetaMethod): RemoteMetaMethod {
    const field = ({ name: label, type }: RemoteField): RemoteField => ({
      name: label,
      type: isOpaque(type) ? (revealed.get(name) ?? type) : canonical(type),
    });
    return describeMethod({ name, parameters: parameters.map(field), returnType: canonical(returnType) });
  }
  const signals = new Map(announced.signals.map((signal) => [signal, method(signal)]));
  const definition = {
    className,
    properties: notified.map(({ property, type, notify }) => ({
      ...property,
      type,
      notifySignal: (notify && signals.get(notify)?.signature) ?? null,
    })),
    signals: [...signals.values()],
    methods: announced.methods.map(method),
    // A host leaves out the types that it has sent with a parent or a sibling.
    enums: [...scope.enums.values()],
    pods: [...scope.pods.values()],
  };
  return new RemoteClass(definition, scope);
}

/** Every type that a class names. */
export function typesIn({ properties, signals, methods, pods }: Definition): string[] {
  const fields = [...signals, ...methods].flatMap(({ parameters }) => parameters);
  const typed = [...properties, ...fields, ...pods.flatMap((pod) => pod.fields)];
  return [...new Set([...typed.map(({ type }) => type), ...methods.map(({ returnType }) => returnType)])];
}

export function announceClass(writer: Writer, remoteClass: RemoteClass): void {
  writeDefinition(writer, remoteClass.definition, spellingOf(remoteClass, writer));
}

/** For types of the class's scope that its definition lacks. */
export function announceTypes(writer: Writer, remoteClass: RemoteClass, types: Types): void {
  writeTypes(writer, types, spellingOf(remoteClass, writer));
}

function spellingOf({ definition, scope }: RemoteClass, { format }: Writer): Spelling {
  function onWire(type: string): string {
    if (type.startsWith('::')) return type.slice(2);
    try {
      const known = scope.declaredType(type);
      if (!isPodContainer(known) || !isQt6(format)) return type;
      return known.itemNames.length === 1 ? OPAQUE_LIST : OPAQUE_MAP;
    } catch {
      return type;
    }
  }
  return {
    onWire,
    sizeOf: ({ name }) => scope.enumType(name)?.size(format) ?? 4,
    qtEnums: typesIn(definition).filter((type) => type.startsWith('Qt::') && qtEnum(type)),
  };
}
