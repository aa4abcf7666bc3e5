// Types as a command line names them. A malformed or unknown one throws TypeError.
import { parseTypeName, spell, type TypeNode } from '../datastream/types/type-name.js';
import { qRegisterMetaType } from '../datastream/types/user-types.js';
import { metaType } from '../datastream/wire.js';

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

/** Registers `Reading=id:int,label:QString` or `Mode=int`. */
export function defineType(text: string): void {
  const [, name, body] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (name === undefined || body === undefined) {
    throw new TypeError(`Expected NAME=FIELD:TYPE,FIELD:TYPE or NAME=TYPE, not '${text}'`);
  }
  const definition = /(?<!:):(?!:)/.test(body) ? parseFields(body) : body;
  qRegisterMetaType(name.trim(), definition);
  definitions.set(spell(parseTypeName(name)), definition);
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

/** The type without its typedefs, in one spelling for each kind of container. */
export function resolveType(name: string): TypeNode {
  const node = parseTypeName(name);
  const definition = definitions.get(spell(node));
  if (typeof definition === 'string') return resolveType(definition);
  const resolved = definition ? node : parseTypeName(metaType(name).codec.name);
  // Inner types keep the names that they were given, which may be those of definitions.
  return node.args.length > 0 ? { name: resolved.name, args: node.args } : resolved;
}

/** The types of the fields, if the type is a struct from `--define`. */
export function fieldsOf(type: TypeNode): Record<string, string> | undefined {
  const definition = definitions.get(spell(type));
  return typeof definition === 'object' ? definition : undefined;
}
