import { describe } from '../../../core/checks.js';
import { makeMetaType, parseTypeName, qtEnum, spell, structCodec } from '../../../datastream/wire.js';
import type { Codec, MetaType, TypeNames, TypeNode } from '../../../datastream/wire.js';
import type { RemoteEnum, RemotePod } from '../interface-types.js';
import { CHILD_TYPE } from '../wire/children.js';
import { scopeOf, unscoped, type Types } from '../wire/definition.js';
import { builtInRemoteType } from './built-in-types.js';
import { EnumType } from './enums.js';
import { LIST_WRAPPER, MAP_WRAPPER, type PodContainer } from './pod-containers.js';
import { valueCodec, type ValueTypes } from './value-codec.js';

const MAX_CACHED_NAMES = 512;
/** repc declares a class's enums in each of the C++ classes that it makes for it. */
const GENERATED_SUFFIX = /(?:SimpleSource|Source|Replica)(?=::\w+$)/;
const MAPS = new Set(['QMap', 'QHash']);
const LISTS = new Set(['QList', 'QVector', 'QSet', 'QQueue', 'QStack']);

/** The enums and PODs of one object and its children. They win over registered types, and nothing else sees them. */
export class TypeScope implements TypeNames, ValueTypes {
  readonly enums = new Map<string, RemoteEnum>();
  readonly pods = new Map<string, RemotePod>();
  readonly #peer: 'Source' | 'Replica';
  readonly #classNames = new Set<string>();
  readonly #enumTypes = new Map<string, EnumType>();
  readonly #podCodecs = new Map<string, Codec>();
  /** The sets of flags, by the enums that they combine. */
  readonly #flags = new Map<string, string>();
  readonly #wireTypes = new Map<string, MetaType>();

  /** `peer` is the kind of class at the other end. */
  constructor(peer: 'Source' | 'Replica') {
    this.#peer = peer;
  }

  /** A name that is taken keeps its meaning. */
  add({ enums, pods }: Partial<Types>, className = ''): void {
    this.#classNames.add(className);
    this.#wireTypes.clear();
    for (const declared of enums ?? []) {
      if (this.enums.has(declared.name)) continue;
      this.enums.set(declared.name, declared);
      if (declared.flagsOf !== undefined) this.#flags.set(declared.flagsOf, declared.name);
    }
    const fresh = (pods ?? []).filter(({ name }) => !this.pods.has(name));
    for (const { name, fields } of fresh) {
      const canonical = fields.map((field) => ({ name: field.name, type: this.canonical(field.type, name) }));
      this.pods.set(name, { name, fields: canonical });
    }
  }

  /** A type as it is written inside `owner`, with each enum under its one full name. Malformed text stays as it is. */
  canonical(type: string, owner: string): string {
    const rename = (node: TypeNode): TypeNode => {
      const name = this.#enumName(node, owner);
      return name === undefined ? { name: node.name, args: node.args.map(rename) } : { name, args: [] };
    };
    try {
      const node = parseTypeName(type);
      const renamed = spell(rename(node));
      return renamed === spell(node) ? type : renamed;
    } catch {
      return type;
    }
  }

  enumType(name: string): EnumType | undefined {
    const declared = this.enums.get(name) ?? qtEnumAsDeclared(name);
    if (declared && !this.#enumTypes.has(name)) this.#enumTypes.set(name, new EnumType(declared));
    return this.#enumTypes.get(name);
  }

  /** For a declared type, with the name that the other end knows it by. Throws TypeError if it is unknown. */
  declaredType(type: string): MetaType {
    const forPeer = ({ name, args }: TypeNode): TypeNode => {
      const isOfClass = this.enums.has(name) && this.#classNames.has(scopeOf(name));
      return { name: isOfClass ? `${scopeOf(name)}${this.#peer}::${unscoped(name)}` : name, args: args.map(forPeer) };
    };
    const node = parseTypeName(type);
    const renamed = spell(forPeer(node));
    return this.#make(renamed === spell(node) ? type : renamed);
  }

  /** The list type for a POD that has exactly the fields of `item`. Throws TypeError unless there is just one. */
  listTypeFor(item: unknown): MetaType {
    const keys = typeof item === 'object' && item !== null ? Object.keys(item).sort().join() : null;
    const fits = ({ fields }: RemotePod): boolean =>
      fields
        .map(({ name }) => name)
        .sort()
        .join() === keys;
    // An empty list is the same for every POD.
    const [pod, other] =
      item === undefined ? [...this.pods.values()].slice(0, 1) : [...this.pods.values()].filter(fits);
    if (pod && !other) return this.#make(`QList<${pod.name}>`);
    throw new TypeError(`The host does not tell which POD ${describe(item)} is: name the type in the signature`);
  }

  known(name: string): MetaType | undefined {
    return this.#wireTypes.get(name);
  }

  resolve(name: string): MetaType {
    const type = [CHILD_TYPE, LIST_WRAPPER, MAP_WRAPPER].find((each) => each.name === name) ?? this.#make(name);
    if (this.#wireTypes.size >= MAX_CACHED_NAMES) this.#wireTypes.clear();
    this.#wireTypes.set(name, type);
    return type;
  }

  #make(name: string): MetaType | PodContainer {
    const builtIn = builtInRemoteType(name);
    if (builtIn) return builtIn;
    const type = withHint(() => makeMetaType(name, (node) => this.#codecOf(node)));
    const { name: template, args } = parseTypeName(name);
    const isContainer = (MAPS.has(template) || LISTS.has(template)) && this.pods.has(args.at(-1)?.name ?? '');
    return isContainer ? { ...type, itemNames: args.map((arg) => this.#enumName(arg, '') ?? spell(arg)) } : type;
  }

  #enumName({ name, args }: TypeNode, owner: string): string | undefined {
    if (name === 'QFlags' && args[0]) return this.#flags.get(this.#enumName(args[0], owner) ?? '');
    const spellings = [name, name.replace(GENERATED_SUFFIX, ''), `${owner}::${name}`];
    // A class without a .rep file is announced without its name, which Qt 6 still puts before its enums.
    if (owner === '' && !name.startsWith('Qt::') && name.includes('::')) spellings.push(`::${unscoped(name)}`);
    return spellings.find((each) => this.enums.has(each));
  }

  #codecOf(node: TypeNode): Codec | undefined {
    const enumName = this.#enumName(node, '');
    if (enumName !== undefined) return this.enumType(enumName)?.codec;
    const pod = this.pods.get(node.name);
    if (pod && !this.#podCodecs.has(pod.name)) {
      const fields = pod.fields.map(({ name, type }) => ({ key: name, codec: valueCodec(this, type) }));
      this.#podCodecs.set(pod.name, structCodec(pod.name, fields));
    }
    return this.#podCodecs.get(node.name);
  }
}

/** The usual advice on an unknown type would give a POD the wrong bytes. */
function withHint(make: () => MetaType): MetaType {
  try {
    return make();
  } catch (error) {
    const { message } = error as TypeError;
    if (!message.startsWith('Unknown type')) throw error;
    throw new TypeError(`${message}. Each field of a POD has the type 'QVariant' there`, { cause: error });
  }
}

function qtEnumAsDeclared(name: string): RemoteEnum | undefined {
  const isFlags = name.startsWith('QFlags<') || qtEnum(name)?.isFlags;
  return isFlags === undefined ? undefined : { name, keys: {}, ...(isFlags && { flagsOf: name }) };
}
