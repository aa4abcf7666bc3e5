import { qtEnum } from '../../datastream/types/qt-enums.js';
import { spell, type TypeNode } from '../../datastream/types/type-name.js';
import { INTEGER_TYPES } from './check.js';
import { stringCode } from './code.js';
import { nameAll, RESERVED_IN_MODULE, type Role } from './names.js';
import type { Owner, Scopes, ValueType } from './scopes.js';
import type { RepClass, RepEnum, RepDeclaration, RepProperty } from './syntax.js';

/** Whether a value is received, as `toJS()` gives it, or is to be sent. */
export type Direction = 'plain' | 'input';
type ClassPart = 'Replica' | 'Source' | 'SimpleSource' | 'Interface';

const VALUE_IMPORTS = ['QRemoteObjectReplica', 'QRemoteObjectSource', 'Signal'] as const;
const TYPE_IMPORTS = [
  ...['InputOf', 'PlainOf', 'QAbstractItemModelReplica', 'QRemoteObjectDynamicReplica', 'RemoteInterface'],
  ...['QDate', 'QDateTime', 'QLine', 'QPoint', 'QRect', 'QSize', 'QTime'],
] as const;
type Import = (typeof VALUE_IMPORTS | typeof TYPE_IMPORTS)[number];

const SIMPLE_TYPES = new Map([
  ['bool', 'boolean'],
  ['QVariant', 'unknown'],
  ...['float', 'double', 'QFlags'].map((name) => [name, 'number'] as const),
  ...['QString', 'QChar'].map((name) => [name, 'string'] as const),
]);
const TYPEDEFS = new Map([
  ['QStringList', ['QList', 'QString']],
  ['QByteArrayList', ['QList', 'QByteArray']],
  ['QVariantList', ['QList', 'QVariant']],
  ['QVariantMap', ['QMap', 'QString', 'QVariant']],
  ['QVariantHash', ['QHash', 'QString', 'QVariant']],
]);
export const LIST_TYPE = /^Q(?:List|Vector|LinkedList|Queue|Stack)$/;

export function withoutTypedef(type: TypeNode): TypeNode {
  const [name, ...args] = TYPEDEFS.get(type.name) ?? [];
  return name === undefined ? type : { name, args: args.map((arg) => ({ name: arg, args: [] })) };
}

function arrayOf(item: string, direction: Direction): string {
  const element = /^readonly | \| /.test(item) ? `(${item})` : item;
  return `${direction === 'input' ? 'readonly ' : ''}${element}[]`;
}

/** The TypeScript module that is being written: its top-level names, its types and what it imports. */
export class OutputModule {
  readonly scopes: Scopes;
  readonly #nameOf: (key: ValueType | string) => string;
  readonly #imports = new Set<Import>();

  constructor(declarations: readonly RepDeclaration[], scopes: Scopes) {
    const classes = declarations.filter((each) => each.kind === 'class');
    const owners = declarations.filter((each) => each.kind === 'class' || each.kind === 'pod');
    const partsOf = (...parts: ClassPart[]): [string, string][] =>
      classes.flatMap(({ name }) => parts.map((part): [string, string] => [`${name} ${part}`, name + part]));
    this.scopes = scopes;
    this.#nameOf = nameAll<ValueType | string>(
      [
        ...partsOf('Replica', 'Source', 'SimpleSource'),
        ...declarations.flatMap((each) =>
          each.kind === 'class' || each.kind === 'used' ? [] : [[each, each.name] as const],
        ),
        ...declarations.flatMap(({ kind, name }) =>
          kind === 'enum' ? [[`${name} Enum`, `${name}Enum`] as const] : [],
        ),
        ...owners.flatMap(({ name, enums }) => enums.map((each) => [each, name + each.name] as const)),
        ...partsOf('Interface'),
      ],
      [...RESERVED_IN_MODULE, ...VALUE_IMPORTS, ...TYPE_IMPORTS],
    );
  }

  nameOf(declared: ValueType): string {
    return this.#nameOf(declared);
  }

  /** The name of something that is made for a class, or of the holder of an enum outside any class. */
  partOf(declared: RepClass | RepEnum, part: ClassPart | 'Enum'): string {
    return this.#nameOf(`${declared.name} ${part}`);
  }

  use(name: Import): string {
    this.#imports.add(name);
    return name;
  }

  /** What `use` was called for, as the items of an import statement. */
  imports(): string[] {
    const used = (names: readonly Import[]): Import[] => names.filter((name) => this.#imports.has(name)).sort();
    return [...used(VALUE_IMPORTS), ...used(TYPE_IMPORTS).map((name) => `type ${name}`)];
  }

  propertyType({ type: { node } }: RepProperty, owner: RepClass, role: Role, direction: Direction): string {
    if (!node.name.endsWith('*')) return this.type(node, owner, direction);
    if (node.name === 'QAbstractItemModel*')
      return role === 'source' ? 'null' : `${this.use('QAbstractItemModelReplica')} | null`;
    const child = this.scopes.findClass(node);
    if (role === 'source') return `${child ? this.partOf(child, 'Source') : this.use('QRemoteObjectSource')} | null`;
    return `${child ? this.partOf(child, 'Replica') : this.use('QRemoteObjectDynamicReplica')} | null`;
  }

  type(type: TypeNode, owner: Owner, direction: Direction): string {
    const declared = this.scopes.find(type.name, owner);
    if (declared) return declared.kind === 'used' ? 'number' : this.nameOf(declared);
    return (
      this.#scalar(type.name, direction) ??
      this.#container(withoutTypedef(type), owner, direction) ??
      `${this.use(direction === 'plain' ? 'PlainOf' : 'InputOf')}<${stringCode(spell(type))}>`
    );
  }

  #scalar(name: string, direction: Direction): string | undefined {
    const [bits] = INTEGER_TYPES.get(name) ?? [];
    if (bits === 64) return direction === 'plain' ? 'bigint' : 'bigint | number';
    if (bits !== undefined || qtEnum(name)) return 'number';
    if (name === 'QByteArray' && direction === 'plain') return 'Buffer';
    if (name === 'QDateTime' && direction === 'input') return undefined;
    const valueClass = TYPE_IMPORTS.find(
      (each) => /^Q[A-Z][a-z]+(?:Time)?$/.test(each) && [each, `${each}F`].includes(name),
    );
    return valueClass ? this.use(valueClass) : SIMPLE_TYPES.get(name);
  }

  #container({ name, args }: TypeNode, owner: Owner, direction: Direction): string | undefined {
    const [first, second] = args.map((arg) => this.type(arg, owner, direction));
    const readonly = direction === 'input' ? 'Readonly' : '';
    if (first === undefined) return undefined;
    if (LIST_TYPE.test(name)) return arrayOf(first, direction);
    if (name === 'QSet') return `${readonly}Set<${first}>`;
    if (second === undefined) return undefined;
    const pair = `${readonly && 'readonly '}[${first}, ${second}]`;
    if (name === 'QPair' || name === 'std::pair') return pair;
    if (name === 'QMultiMap' || name === 'QMultiHash') return arrayOf(pair, direction);
    if (name !== 'QMap' && name !== 'QHash') return undefined;
    if (args[0]?.name !== 'QString') return `${readonly}Map<${first}, ${second}>`;
    return readonly ? `Readonly<Record<string, ${second}>>` : `Record<string, ${second}>`;
  }
}
