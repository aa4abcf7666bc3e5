// Types as a command line names them. A malformed or unknown one throws TypeError.
import { builtInNames } from '../datastream/types/meta-types.js';
import { qtEnumNames } from '../datastream/types/qt-enums.js';
import { NUMBER_TYPEDEFS, parseTypeName, spell, type TypeNode } from '../datastream/types/type-name.js';
import { qRegisterMetaType, qRegisterMetaTypeStreamOperators } from '../datastream/types/user-types.js';
import { QVariant } from '../datastream/values/qvariant.js';
import { metaType } from '../datastream/wire.js';
import type { RemotePod } from '../rpc/remote-objects/interface-types.js';

/** What `--define` made of each name: the types of its fields, or another type. */
const definitions = new Map<string, Record<string, string> | string>();

/** Splits at the commas outside angle brackets. */
function splitList(text: string): string[] {
  const items = [];
  let depth = 0;
  let start = 0;
  for (const { 0: mark, index } of text.matchAll(/[<>,]/g)) {
    if (mark !== ',') depth += mark === '<' ? 1 : -1;
    else if (depth === 0) {
      items.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...items, text.slice(start)].map((item) => item.trim());
}

/** The names in `QString,QMap<int,bool>`. */
export function parseTypeList(text: string): string[] {
  const names = splitList(text);
  for (const name of names) metaType(name);
  return names;
}

function parseDefinition(text: string): [name: string, definition: Record<string, string> | string] {
  const [, name, body] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (name === undefined || body === undefined) {
    throw new TypeError(`Expected NAME=FIELD:TYPE,FIELD:TYPE or NAME=TYPE, not '${text}'`);
  }
  return [name.trim(), /(?<!:):(?!:)/.test(body) ? parseFields(body) : body];
}

/** Registers `Reading=id:int,label:QString` or `Mode=int`. */
export function defineType(text: string): void {
  const [name, definition] = parseDefinition(text);
  qRegisterMetaType(name, definition);
  definitions.set(spell(parseTypeName(name)), definition);
}

/** Like `defineType`, for a POD of a `.rep` file. Each field of one travels as a QVariant. */
export function definePod(text: string): RemotePod {
  const [name, definition] = parseDefinition(text);
  if (typeof definition === 'string') throw new TypeError(`Expected NAME=FIELD:TYPE,FIELD:TYPE, not '${text}'`);
  const fields = Object.entries(definition).map(([field, type]) => ({ name: field, type: metaType(type).name }));
  qRegisterMetaTypeStreamOperators<Record<string, unknown>>(name, {
    read: (stream) => Object.fromEntries(fields.map((field) => [field.name, stream.read('QVariant').toJS()])),
    write(stream, pod) {
      for (const field of fields) {
        if (!Object.hasOwn(pod, field.name)) throw new TypeError(`${name} needs the field ${field.name}`);
        stream.write('QVariant', new QVariant(pod[field.name], field.type));
      }
    },
  });
  definitions.set(spell(parseTypeName(name)), definition);
  return { name, fields };
}

function parseFields(text: string): Record<string, string> {
  const fields = new Map<string, string>();
  for (const item of splitList(text)) {
    const [, field, type] = /^([a-z_]\w*)\s*:(?!:)\s*(.+)$/is.exec(item) ?? [];
    if (field === undefined || type === undefined) throw new TypeError(`Expected FIELD:TYPE, not '${item}'`);
    if (fields.has(field)) throw new TypeError(`There are two fields named ${field}`);
    fields.set(field, type);
  }
  return Object.fromEntries(fields);
}

/** A name by which a template can be looked up, whatever its arguments are. */
export function withIntArguments({ name, args }: TypeNode): string {
  return spell({ name, args: args.map(() => ({ name: 'int', args: [] })) });
}

/** The type without its typedefs, in one spelling for each kind of container. */
export function resolveType(name: string): TypeNode {
  const node = parseTypeName(name);
  const definition = definitions.get(spell(node));
  if (typeof definition === 'string') return resolveType(definition);
  if (node.name === 'QFlags') return resolveType('uint');
  if (definition) return node;
  // Inner types keep the names that they were given, which may be those of definitions, or be known to a host alone.
  const resolved = parseTypeName(metaType(withIntArguments(node)).codec.name);
  return node.args.length > 0 ? { name: resolved.name, args: node.args } : resolved;
}

/** The types of the fields, if the type is a struct from `--define`. */
export function fieldsOf(type: TypeNode): Record<string, string> | undefined {
  const definition = definitions.get(spell(type));
  return typeof definition === 'object' ? definition : undefined;
}

/** How many letters must be added, dropped, replaced or swapped with the next to make one text of the other. */
function editDistance(a: string, b: string): number {
  let before: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j] ? before[j - 1] : undefined;
      const costs = [row[j], above[j + 1], swapped].map((cost = Infinity) => cost + 1);
      row.push(Math.min(...costs, (above[j] ?? 0) + Number(a[i] !== b[j])));
    }
    [before, above] = [above, row];
  }
  return above[b.length] ?? 0;
}

function nearestType(name: string): string | undefined {
  const known = [...definitions.keys(), ...builtInNames(), ...NUMBER_TYPEDEFS.keys(), ...qtEnumNames()];
  let nearest;
  let least = Math.min(3, Math.ceil(name.length / 4)) + 1;
  for (const other of known) {
    const distance = editDistance(name.toLowerCase(), other.toLowerCase());
    if (distance < least) [nearest, least] = [other, distance];
  }
  return nearest;
}

/** Adds the nearest name to a message about an unknown type that somebody has typed. */
export function withNearestType(message: string): string {
  return message.replace(/Unknown type ([^<]+?)(?:<.*?>)?(?=: register)/, (whole, name: string) => {
    const nearest = nearestType(name);
    return nearest === undefined || nearest === name ? whole : `${whole} (did you mean ${nearest}?)`;
  });
}
