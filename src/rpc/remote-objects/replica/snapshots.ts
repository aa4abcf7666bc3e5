// Reads the values of an object and of its children, and the classes and types that a host announces with them.
import { kType, kValue, readVariant, QVariant, type Reader } from '../../../datastream/wire.js';
import type { RemoteInterface } from '../interface-types.js';
import { announcedClass } from '../types/announced-class.js';
import { declaredClass, interfaceOf } from '../types/declared-class.js';
import { MODEL_INTERFACE } from '../types/qt-interfaces.js';
import type { Property, RemoteClass } from '../types/remote-class.js';
import { TypeScope } from '../types/type-scope.js';
import { CHILD_TYPE, ChildKind, type IncomingChild } from '../wire/children.js';
import { readDefinition, readTypes } from '../wire/definition.js';
import { malformed } from '../wire/packets.js';
import { closeNested } from '../wire/streams.js';

/** What a host may make us keep for the classes and types of one object and its children. */
const MOST_ANNOUNCED_BYTES = 1024 * 1024;
const DEEPEST_CHILD = 32;

/** In place of the value of a property. */
export class Unreadable {
  constructor(readonly reason: string) {}
}

/** An object, as a packet shows it. */
export class Snapshot {
  constructor(
    readonly name: string,
    readonly remoteClass: RemoteClass,
    /** For a child object it has a Snapshot or null. Null if the count is not that of the class. */
    readonly values: unknown[] | null,
  ) {}
}

/** What is declared for a child object or a model; null if its class comes from the host. */
export function childInterface(parent: RemoteInterface | null, { kind, index }: Property): RemoteInterface | null {
  if (kind === 'model') return MODEL_INTERFACE;
  const replica = parent?.properties?.[index]?.replica;
  return replica ? interfaceOf(replica()) : null;
}

/** The classes of one object and its children. */
export class Classes {
  readonly scope = new TypeScope('Source');
  readonly #declared = new Map<RemoteInterface, RemoteClass>();
  readonly #interfaces = new Map<RemoteClass, RemoteInterface>();
  readonly #announced = new Map<string, RemoteClass>();
  #announcedBytes = 0;

  ofInterface(declared: RemoteInterface): RemoteClass {
    const known = this.#declared.get(declared) ?? declaredClass(declared, this.scope);
    this.#declared.set(declared, known);
    this.#interfaces.set(known, declared);
    return known;
  }

  /** The body of an Init or InitDynamic packet. Null if the definition cannot be read. */
  readInit(reader: Reader, name: string, declared: RemoteInterface | null, hasDefinition: boolean): Snapshot | null {
    const own = declared && this.ofInterface(declared);
    const announced = hasDefinition ? this.#readClass(reader, !own) : null;
    const remoteClass = own ?? announced;
    return remoteClass && !reader.failed() ? this.#readObject(reader, name, remoteClass, 0) : null;
  }

  readProperty(reader: Reader, owner: RemoteClass, property: Property, depth: number): unknown {
    const variant = readVariant(reader) as QVariant;
    const child = variant[kType] === CHILD_TYPE && !reader.failed() ? (variant[kValue] as IncomingChild) : null;
    let value;
    if (child?.kind === ChildKind.Pod && property.kind === 'value') value = this.#readPod(reader, child, property);
    else if (property.kind === 'value') value = property.codec.take(reader, variant);
    else if (child)
      value = this.#readChild(reader, child, childInterface(this.#interfaces.get(owner) ?? null, property), depth);
    else reader.corrupt('Expected a child object');
    if (!reader.failed()) return value;
    reader.blame(`.${property.name.slice(0, 100)}`);
    return new Unreadable(reader.errorString());
  }

  #readObject(reader: Reader, name: string, remoteClass: RemoteClass, depth: number): Snapshot {
    const { properties } = remoteClass;
    if (reader.uint32() !== properties.length) return new Snapshot(name, remoteClass, null);
    // A variant does not tell its size, so those after one that cannot be read are out of reach.
    let first: unknown;
    reader.allocate(properties.length * 64);
    const values = properties.map((property) =>
      reader.failed() && first instanceof Unreadable
        ? first
        : (first = this.readProperty(reader, remoteClass, property, depth)),
    );
    return new Snapshot(name, remoteClass, values);
  }

  #readChild(reader: Reader, child: IncomingChild, declared: RemoteInterface | null, depth: number): unknown {
    const { name, typeName, definition, values } = child;
    if (depth >= DEEPEST_CHILD) throw malformed(`Child objects are nested more than ${DEEPEST_CHILD} deep`);
    if (definition && !declared && !this.#announced.has(typeName)) {
      const announced = this.#readClass(definition, true);
      if (announced) this.#announced.set(typeName, announced);
      closeNested(reader, definition);
    }
    const remoteClass = declared ? this.ofInterface(declared) : this.#announced.get(typeName);
    if (!values) return null;
    if (!remoteClass) {
      reader.corrupt('The class of a child object was not announced');
      return null;
    }
    values.allocated = reader.allocated;
    const snapshot = this.#readObject(values, name, remoteClass, depth + 1);
    // What fails inside a child keeps nothing else from being read.
    reader.allocate(values.allocated - reader.allocated);
    return snapshot;
  }

  #readPod(reader: Reader, { typeName, definition, values }: IncomingChild, property: Property): unknown {
    if (definition && !this.scope.pods.has(typeName)) {
      const types = this.#counted(definition, readTypes);
      if (!definition.failed()) this.scope.add(types);
      closeNested(reader, definition);
    }
    if (!values) return new QVariant();
    const value = property.codec.read(values);
    closeNested(reader, values);
    return value;
  }

  #readClass(reader: Reader, isNeeded: boolean): RemoteClass | null {
    const definition = isNeeded ? this.#counted(reader, readDefinition) : readDefinition(reader);
    return isNeeded && !reader.failed() ? announcedClass(definition, this.scope) : null;
  }

  #counted<T>(reader: Reader, read: (reader: Reader) => T): T {
    const { pos, end } = reader;
    const limit = pos + MOST_ANNOUNCED_BYTES - this.#announcedBytes;
    reader.end = Math.min(end, limit);
    const result = read(reader);
    if (reader.failed() && limit < end) throw malformed(`A definition is bad, or over ${MOST_ANNOUNCED_BYTES} bytes`);
    if (!reader.failed()) reader.end = end;
    this.#announcedBytes += reader.pos - pos;
    return result;
  }
}
