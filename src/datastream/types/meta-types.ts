// Finds the codec for a type name.
import { checkString } from '../../core/checks.js';
import type { Codec } from '../codecs/codec.js';
import { colorCodec } from '../codecs/color.js';
import { dateCodecs } from '../codecs/dates.js';
import { jsonCodecs } from '../codecs/json.js';
import { listCodec, setCodec } from '../codecs/lists.js';
import { mapCodec } from '../codecs/maps.js';
import { numberCodecs } from '../codecs/numbers.js';
import { pairCodec } from '../codecs/records.js';
import { textCodecs } from '../codecs/text.js';
import { valueCodecs } from '../codecs/values.js';
import { TYPE_IDS, USER_ID } from './type-ids.js';
import { parseTypeName, spell, type TypeNode } from './type-name.js';

/** A type as a QVariant holds it. Two of them are the same C++ type if their `codec.name` is the same. */
export interface MetaType {
  /** What `QVariant.typeName()` gives, and what the wire has for a user type. */
  readonly name: string;
  /** What the wire has from version 20, where typedefs of containers are spelled out. */
  readonly qt6Name: string;
  readonly id: number;
  readonly codec: Codec;
}

/** Names come from peers too, so the caches start over when they are full. */
const MAX_CACHED_NAMES = 512;

const CONTAINER_TYPEDEFS = new Map([
  ['QStringList', 'QList<QString>'],
  ['QByteArrayList', 'QList<QByteArray>'],
  ['QVariantList', 'QList<QVariant>'],
  ['QVariantMap', 'QMap<QString,QVariant>'],
  ['QVariantHash', 'QHash<QString,QVariant>'],
  ['QVariantPair', 'QPair<QVariant,QVariant>'],
]);
/** `QVector<QString>` and `QPair<QVariant,QVariant>` are not among them, because Qt 5 tells those apart. */
const TYPEDEF_OF = new Map([...CONTAINER_TYPEDEFS].slice(0, -1).map(([typedef, type]) => [type, typedef]));
const IDS = new Map<string, number>(Object.entries(TYPE_IDS));
const NAMES = new Map([...IDS].map(([name, id]) => [id, name]));

const TEMPLATES = new Map<string, (...args: Codec[]) => Codec>([
  ...['QList', 'QVector', 'QLinkedList', 'QQueue', 'QStack'].map((name) => [name, listCodec] as const),
  ['QSet', setCodec],
  ['QMap', (key, item) => mapCodec('QMap', key, item)],
  ['QHash', (key, item) => mapCodec('QHash', key, item)],
  ['QPair', pairCodec],
  ['std::pair', pairCodec],
]);

const builtIns = new Map<string, Codec>();
const userTypes = new Map<string, Codec>();
const typesById: (MetaType | undefined)[] = [];
const givenNames = new Map<string, MetaType>();
const wireNames = new Map<string, MetaType>();

export function addBuiltIn(codec: Codec): void {
  builtIns.set(codec.name, codec);
}

[...numberCodecs, ...textCodecs, ...dateCodecs, ...valueCodecs, ...jsonCodecs, colorCodec].forEach(addBuiltIn);

/** The name under which a user type is kept. Throws if it is that of a built-in type. */
export function userTypeName(text: string): string {
  checkString('A type name', text);
  const node = parseTypeName(text);
  if (builtIns.has(node.name) || CONTAINER_TYPEDEFS.has(node.name) || TEMPLATES.has(node.name)) {
    throw new TypeError(`${spell(node)} is built in and cannot be registered`);
  }
  return spell(node);
}

/** Adds, replaces or removes a user type. Gives the codec that it had. */
export function setUserType(name: string, codec: Codec | undefined): Codec | undefined {
  const previous = userTypes.get(name);
  if (codec) userTypes.set(name, codec);
  else userTypes.delete(name);
  givenNames.clear();
  wireNames.clear();
  return previous;
}

function codecOf(node: TypeNode): Codec {
  const template = TEMPLATES.get(node.name);
  if (template) {
    if (node.args.length === template.length) return template(...node.args.map(codecOf));
    throw new TypeError(`${node.name} takes ${template.length === 1 ? 'one type' : 'two types'} in angle brackets`);
  }
  const name = spell(node);
  const typedef = CONTAINER_TYPEDEFS.get(name);
  const codec = typedef ? codecOf(parseTypeName(typedef)) : (builtIns.get(name) ?? userTypes.get(name));
  if (codec) return codec;
  const shown = name.length > 120 ? `${name.slice(0, 120)}…` : name;
  throw new TypeError(
    `Unknown type ${shown}: register it with qRegisterMetaType('${shown}', { field: 'type', … }) ` +
      `or qRegisterMetaTypeStreamOperators('${shown}', { read, write })`,
  );
}

/** Qt 5 calls `QList<QMap<QString,QVariant>>` by the name `QList<QVariantMap>`. */
function withTypedefs(node: TypeNode): TypeNode {
  const inner = { name: node.name, args: node.args.map(withTypedefs) };
  const typedef = inner.args.every((arg) => arg.args.length === 0) && TYPEDEF_OF.get(spell(inner));
  return typedef ? { name: typedef, args: [] } : inner;
}

function withoutTypedefs(node: TypeNode): TypeNode {
  const type = CONTAINER_TYPEDEFS.get(node.name);
  return type
    ? parseTypeName(type.replace('QPair', 'std::pair'))
    : { name: node.name, args: node.args.map(withoutTypedefs) };
}

function remember(cache: Map<string, MetaType>, text: string, type: MetaType): MetaType {
  if (cache.size >= MAX_CACHED_NAMES) cache.clear();
  cache.set(text, type);
  return type;
}

/** The built-in type with one of our ids. */
export function metaTypeById(id: number): MetaType | undefined {
  const known = typesById[id];
  if (known) return known;
  const name = NAMES.get(id);
  return name === undefined
    ? undefined
    : (typesById[id] = { name, qt6Name: name, id, codec: codecOf({ name, args: [] }) });
}

/** The type that a programmer names, in any spelling. Throws TypeError if it is malformed or unknown. */
export function metaType(text: string): MetaType {
  const known = givenNames.get(text);
  if (known) return known;
  checkString('A type name', text);
  const node = withTypedefs(parseTypeName(text));
  const name = />\s+>/.test(text) ? spell(node).replace(/>(?=>)/g, '> ') : spell(node);
  const type = metaTypeById(IDS.get(name) ?? USER_ID) ?? {
    name,
    qt6Name: spell(withoutTypedefs(node)),
    id: USER_ID,
    codec: codecOf(node),
  };
  return remember(givenNames, text, type);
}

/** The type that a QVariant on the wire names, if it was met lately. */
export function knownWireType(name: string): MetaType | undefined {
  return wireNames.get(name);
}

/** Like `metaType`, but it keeps the spelling, so that the variant goes out as it came in. */
export function wireType(name: string): MetaType {
  const isNumberedLater = name === 'QUuid' || name === 'QVariantPair';
  const type = isNumberedLater
    ? metaType(name)
    : { name, qt6Name: name, id: USER_ID, codec: codecOf(parseTypeName(name)) };
  return remember(wireNames, name, type);
}
