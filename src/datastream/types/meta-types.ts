// Finds the codec for a type name.
import { checkString } from '../../core/checks.js';
import { cborCodecs } from '../codecs/cbor.js';
import type { Codec } from '../codecs/codec.js';
import { colorCodec } from '../codecs/color.js';
import { dateCodecs } from '../codecs/dates.js';
import { easingCurveCodec } from '../codecs/easing-curve.js';
import { geometryCodecs } from '../codecs/gui/geometry.js';
import { iconCodec } from '../codecs/gui/icon.js';
import { imageCodecs } from '../codecs/gui/images.js';
import { paintingCodecs } from '../codecs/gui/painting.js';
import { fontCodec, textFormatCodec, textLengthCodec } from '../codecs/gui/text.js';
import { widgetCodecs } from '../codecs/gui/widgets.js';
import { jsonCodecs } from '../codecs/json.js';
import { listCodec, setCodec } from '../codecs/lists.js';
import { mapCodec, multiMapCodec } from '../codecs/maps.js';
import { codeCodecs, enumCodec, flagsCodec, numberCodecs } from '../codecs/numbers.js';
import { pairCodec } from '../codecs/records.js';
import { byteArrayCodec, cStringCodec, nullableCodecs, stringCodec, textCodecs } from '../codecs/text.js';
import { regExpCodec, valueCodecs } from '../codecs/values.js';
import { qtEnum } from './qt-enums.js';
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

/** Types that are known to one connection or class alone. They win over all others. */
export type LocalTypes = (node: TypeNode) => Codec | undefined;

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
  ...['QList', 'QVector', 'QLinkedList', 'QQueue', 'QStack'].map(
    (name) => [name, (item: Codec) => listCodec(item)] as const,
  ),
  ['QSet', setCodec],
  ['QMap', (key, item) => mapCodec('QMap', key, item)],
  ['QHash', (key, item) => mapCodec('QHash', key, item)],
  ['QMultiMap', (key, item) => multiMapCodec('QMultiMap', key, item)],
  ['QMultiHash', (key, item) => multiMapCodec('QMultiHash', key, item)],
  ['QPair', pairCodec],
  ['std::pair', pairCodec],
]);

/** What the format itself is made of. C++ cannot give these other operators either. */
const FUNDAMENTALS = [...numberCodecs, stringCodec, byteArrayCodec, cStringCodec];

const builtIns = new Map(nullableCodecs);
const userTypes = new Map<string, Codec>();
/** Their names up to any `<`. Spelling out every level of a deep name from a peer would be slow. */
const userOuterNames = new Set<string>();
const builtInsById: (MetaType | undefined)[] = [];
/** The same, but with the user types that have taken the name of a numbered type. */
const typesById: (MetaType | undefined)[] = [];
const givenNames = new Map<string, MetaType>();
const wireNames = new Map<string, MetaType>();

export function addBuiltIn(codec: Codec): void {
  builtIns.set(codec.name, codec);
}

[FUNDAMENTALS, codeCodecs, textCodecs, dateCodecs, valueCodecs, jsonCodecs, cborCodecs, colorCodec]
  .flat()
  .forEach(addBuiltIn);

let hasLargeClasses = false;

/** Most programs use none of these. Their many lists and maps would slow loading, and the code that all lists share. */
function allBuiltIns(): ReadonlyMap<string, Codec> {
  if (hasLargeClasses) return builtIns;
  hasLargeClasses = true;
  const text = [fontCodec(), textLengthCodec(), textFormatCodec(builtInCodecOf({ name: 'QVariant', args: [] }))];
  const graphics = [iconCodec(), geometryCodecs(), imageCodecs(), paintingCodecs(), widgetCodecs()];
  [easingCurveCodec(), regExpCodec(), ...text, ...graphics].flat().forEach(addBuiltIn);
  return builtIns;
}

/** The names of the types that need no registration, other than enums. A template's has no arguments. */
export function builtInNames(): string[] {
  return [...allBuiltIns().keys(), ...CONTAINER_TYPEDEFS.keys(), ...TEMPLATES.keys(), 'QFlags'];
}

/** The name under which a user type is kept. Throws if it is that of a fundamental type. */
export function userTypeName(text: string): string {
  checkString('A type name', text);
  const name = spell(withTypedefs(parseTypeName(text)));
  if (name === 'QVariant' || name.includes('?') || FUNDAMENTALS.some((codec) => codec.name === name)) {
    throw new TypeError(`${name} is built in and cannot be registered: other types are made of it`);
  }
  return name;
}

/** Adds, replaces or removes a user type. Gives the codec that it had. */
export function setUserType(name: string, codec: Codec | undefined): Codec | undefined {
  const previous = userTypes.get(name);
  if (codec) userTypes.set(name, codec);
  else userTypes.delete(name);
  userOuterNames.add(parseTypeName(name).name);
  const id = IDS.get(name);
  if (id !== undefined) typesById[id] = codec && { name, qt6Name: name, id, codec };
  givenNames.clear();
  wireNames.clear();
  return previous;
}

/** For a node that has its typedefs. */
function codecOf(node: TypeNode, local?: LocalTypes): Codec {
  const registered = local?.(node) ?? (userOuterNames.has(node.name) ? userTypes.get(spell(node)) : undefined);
  return registered ?? builtInCodecOf(node, local);
}

function builtInCodecOf(node: TypeNode, local?: LocalTypes): Codec {
  const template = TEMPLATES.get(node.name);
  if (template) {
    if (node.args.length === template.length) return template(...node.args.map((arg) => codecOf(arg, local)));
    throw new TypeError(`${node.name} takes ${template.length === 1 ? 'one type' : 'two types'} in angle brackets`);
  }
  if (node.name === 'QFlags' && node.args.length === 1) return flagsCodec;
  const name = spell(node);
  const typedef = CONTAINER_TYPEDEFS.get(name);
  const codec = typedef ? builtInCodecOf(parseTypeName(typedef)) : builtIns.get(name);
  if (codec) return codec;
  const known = qtEnum(name);
  if (known) return known.isFlags ? flagsCodec : enumCodec;
  const large = allBuiltIns().get(name);
  if (large) return large;
  const shown = name.length > 120 ? `${name.slice(0, 120)}…` : name;
  const asEnum = name.includes('::') ? `, qRegisterMetaType('${shown}', 'int') for an enum,` : '';
  throw new TypeError(
    `Unknown type ${shown}: register it with qRegisterMetaType('${shown}', { field: 'type', … })${asEnum} ` +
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

/** The C++ type that a name stands for: without our `?`, and with Qt's enums as that major version names them. */
function asInCpp(node: TypeNode, major: 'qt5' | 'qt6'): TypeNode {
  const known = userTypes.has(node.name) ? undefined : qtEnum(node.name);
  if (known) return parseTypeName(known[major]);
  if (node.name === 'QFlags' && major === 'qt5') return node;
  return { name: node.name.replace('?', ''), args: node.args.map((arg) => asInCpp(arg, major)) };
}

function remember(cache: Map<string, MetaType>, text: string, type: MetaType): MetaType {
  if (cache.size >= MAX_CACHED_NAMES) cache.clear();
  cache.set(text, type);
  return type;
}

/** The built-in type with one of our ids. */
export function builtInType(id: number): MetaType | undefined {
  const known = builtInsById[id];
  if (known) return known;
  const name = NAMES.get(id);
  return name === undefined
    ? undefined
    : (builtInsById[id] = { name, qt6Name: name, id, codec: builtInCodecOf({ name, args: [] }) });
}

/** The type that a variant with one of our ids is read as. */
export function metaTypeById(id: number): MetaType | undefined {
  return typesById[id] ?? (NAMES.has(id) ? (typesById[id] = builtInType(id)) : undefined);
}

/** The built-in type that has a number and this name. A user type goes by its name, whatever that is. */
function numberedType(name: string): MetaType | undefined {
  return userTypes.has(name) ? undefined : builtInType(IDS.get(name) ?? USER_ID);
}

/** The type that a programmer names, in any spelling. Throws TypeError if it is malformed or unknown. */
export function metaType(text: string): MetaType {
  const known = givenNames.get(text);
  if (known) return known;
  checkString('A type name', text);
  return remember(givenNames, text, makeMetaType(text));
}

/** Like `metaType`, with no cache. */
export function makeMetaType(text: string, local?: LocalTypes): MetaType {
  const node = withTypedefs(parseTypeName(text));
  const spelt = spell(withTypedefs(asInCpp(node, 'qt5')));
  const name = />\s+>/.test(text) ? spelt.replace(/>(?=>)/g, '> ') : spelt;
  const numbered = numberedType(name);
  if (numbered) return text.includes('?') ? { ...numbered, codec: codecOf(node) } : numbered;
  return { name, qt6Name: spell(withoutTypedefs(asInCpp(node, 'qt6'))), id: USER_ID, codec: codecOf(node, local) };
}

/** The type that a QVariant on the wire names, if it was met lately. */
export function knownWireType(name: string): MetaType | undefined {
  return wireNames.get(name);
}

/** Like `metaType`, but it keeps the spelling, so that the variant goes out as it came in. */
export function wireType(name: string): MetaType {
  const type = numberedType(name) ?? {
    name,
    qt6Name: name,
    id: USER_ID,
    codec: codecOf(withTypedefs(parseTypeName(name))),
  };
  return remember(wireNames, name, type);
}
