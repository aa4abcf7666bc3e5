// Writes what a host announces as a `.rep` file. Only identifiers, numbers and the marks of types get into it.
import { builtInNames } from '../../datastream/types/meta-types.js';
import { qtEnum } from '../../datastream/types/qt-enums.js';
import { parseTypeName, type TypeNode } from '../../datastream/types/type-name.js';
import type { RemoteEnum, RemoteField, RemoteMetaMethod } from '../../rpc/remote-objects/interface-types.js';
import type { RemoteMetaObject, RemoteMetaProperty, RemotePod } from '../../rpc/remote-objects/interface-types.js';
import { OPAQUE_LIST } from '../../rpc/remote-objects/types/pod-containers.js';
import { scopeOf, unscoped } from '../../rpc/remote-objects/wire/definition.js';
import { paragraphs } from '../repc/code.js';
import { pushMethodOf } from './members.js';

/** A class, with what only its objects tell. */
export interface ClassTree {
  readonly meta: RemoteMetaObject;
  /** By property. One that is null has no entry. */
  readonly children: ReadonlyMap<string, ClassTree>;
  /** The names of each model's roles, by property. */
  readonly roles: ReadonlyMap<string, readonly string[]>;
}

/** The habits of a file's author. They change its checksum, but a host does not tell them. */
export interface Style {
  /** Whether it is `qint64` and `quint8`, or `qlonglong` and `uchar`. */
  readonly hasSizedIntegers: boolean;
  readonly comma: ',' | ', ';
  /** The POD to try in the lists that Qt 6 does not name. */
  readonly listedPod?: string;
}

const SIZED_NAMES = new Map([
  ['uchar', 'quint8'],
  ['short', 'qint16'],
  ['ushort', 'quint16'],
  ['qlonglong', 'qint64'],
  ['qulonglong', 'quint64'],
]);

/** Qt's repc wants two letters in the name of a class, a POD, a child or a model. */
function identifier(name: string, shortest = 1): string {
  return name.replace(/\W|^(?=\d)/g, '_').padEnd(shortest, '_');
}

function block(head: string, lines: readonly string[]): string[] {
  return [head, '{', ...lines.map((line) => line && `    ${line}`), '};'];
}

function parsed(type: string): TypeNode {
  try {
    return parseTypeName(type);
  } catch {
    return { name: identifier(type), args: [] };
  }
}

function byName<T extends { name: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}

class RepWriter {
  readonly #style: Style;
  readonly #builtIn = new Set([...builtInNames(), 'void']);
  /** Each after the classes of its children. */
  readonly #classes = new Map<string, ClassTree>();
  readonly #enums: Map<string, RemoteEnum>;
  readonly #pods: Map<string, RemotePod>;
  /** The enums that the file names, and does not declare. */
  readonly #foreignEnums = new Set<string>();
  readonly #unknownTypes = new Set<string>();

  constructor(root: ClassTree, style: Style) {
    this.#style = style;
    this.#addClass(root);
    const metas = Array.from(this.#classes.values(), ({ meta }) => meta);
    this.#enums = byName(metas.flatMap(({ enums }) => enums));
    this.#pods = byName(metas.flatMap(({ pods }) => pods));
  }

  #addClass(tree: ClassTree): void {
    for (const child of tree.children.values()) this.#addClass(child);
    // Of two objects of one class, the one that has more children tells more.
    const known = this.#classes.get(tree.meta.className);
    if (!known || known.children.size < tree.children.size) this.#classes.set(tree.meta.className, tree);
  }

  write(): string[] {
    const globalScopes = new Set([...this.#enums.keys()].map(scopeOf).filter((scope) => this.#isGlobalScope(scope)));
    const declarations = [
      ...Array.from(globalScopes, (scope) => this.#enumsIn(scope)),
      ...this.#podsInOrder().map((pod) => this.#pod(pod)),
      ...Array.from(this.#classes.values(), (tree) => this.#class(tree)),
    ];
    return paragraphs([
      ['#include <QtCore>'],
      Array.from(this.#unknownTypes, (name) => `// The host does not describe ${name}.`),
      Array.from(this.#foreignEnums, (name) => `USE_ENUM(${name})`),
      ...declarations,
    ]);
  }

  /** Whether it is the `ColorEnum` that repc makes for an `ENUM Color` outside any class. */
  #isGlobalScope(scope: string): boolean {
    const isTaken = this.#classes.has(scope) || this.#pods.has(scope);
    return !isTaken && scope.endsWith('Enum') && this.#enums.has(`${scope}::${scope.slice(0, -'Enum'.length)}`);
  }

  #isDeclared({ name, keys }: RemoteEnum): boolean {
    const scope = scopeOf(name);
    const hasScope = this.#classes.has(scope) || this.#pods.has(scope) || this.#isGlobalScope(scope);
    return hasScope && Object.keys(keys).length > 0;
  }

  #enumsIn(scope: string): string[] {
    const own = [...this.#enums.values()].filter((each) => scopeOf(each.name) === scope && this.#isDeclared(each));
    const isFlags = ({ flagsOf }: RemoteEnum): boolean => own.some((each) => each.name === flagsOf && !each.flagsOf);
    const enums = own
      .filter((each) => !isFlags(each))
      .map(({ name, keys, type, isScoped }) => {
        const items = Object.entries(keys).map(([key, value]) => `${identifier(key)} = ${value}`);
        const base = type === undefined ? '' : ` : ${identifier(type)}`;
        return `ENUM ${isScoped ? 'class ' : ''}${identifier(unscoped(name))}${base} {${items.join(', ')}}`;
      });
    const flags = own
      .filter(isFlags)
      .map(({ name, flagsOf = '' }) => [name, flagsOf].map((each) => identifier(unscoped(each))));
    return [...enums, ...flags.map((names) => `FLAG(${names.join(' ')})`)];
  }

  /** As it is written inside `owner`. */
  #type(type: string, owner: string): string {
    const spell = ({ name, args }: TypeNode): string => {
      if (name === 'QFlags' && args[0] && !this.#enums.has(args[0].name)) return `QFlags<${spell(args[0])}>`;
      return this.#typeName(name, owner) + (args.length > 0 ? `<${args.map(spell).join(this.#style.comma)}>` : '');
    };
    const { listedPod } = this.#style;
    return spell(parsed(type === OPAQUE_LIST && listedPod !== undefined ? `QList<${listedPod}>` : type));
  }

  #typeName(name: string, owner: string): string {
    if (name === 'signed char') return 'qint8';
    if (this.#pods.has(name)) return identifier(name, 2);
    const declared = this.#enums.get(name);
    const scope = scopeOf(name);
    if (declared && this.#isDeclared(declared)) {
      const prefix = scope === owner ? '' : `${identifier(scope, 2)}${this.#classes.has(scope) ? 'Replica' : ''}::`;
      return prefix + identifier(unscoped(name));
    }
    const star = name.endsWith('*') ? '*' : '';
    const spelt = name
      .slice(0, name.length - star.length)
      .split('::')
      .map((part) => identifier(part))
      .join('::');
    if (declared ?? qtEnum(name)) this.#foreignEnums.add(spelt);
    else if (!this.#builtIn.has(name)) this.#unknownTypes.add(spelt);
    return (this.#style.hasSizedIntegers ? (SIZED_NAMES.get(spelt) ?? spelt) : spelt) + star;
  }

  #podsInOrder(): RemotePod[] {
    const seen = new Set<string>();
    const withParts = (name: string): RemotePod[] => {
      const pod = this.#pods.get(name);
      if (!pod || seen.has(name)) return [];
      seen.add(name);
      const named = pod.fields.flatMap(({ type }) => type.split(/[<>,]/));
      return [...named.flatMap((part) => [part.trim(), scopeOf(part.trim())]).flatMap(withParts), pod];
    };
    return [...this.#pods.keys()].flatMap(withParts);
  }

  #pod({ name, fields }: RemotePod): string[] {
    const enums = this.#enumsIn(name);
    const items = fields.map((field) => `${this.#type(field.type, name)} ${identifier(field.name)}`);
    if (enums.length === 0 && items.length > 0) return [`POD ${identifier(name, 2)}(${items.join(', ')})`];
    // In braces, Qt's repc takes no `::`.
    const lines = items.map((item, index) => item.replace(/\w+::/g, '') + (index < items.length - 1 ? ',' : ''));
    return block(`POD ${identifier(name, 2)}`, [...enums, ...lines]);
  }

  #class(tree: ClassTree): string[] {
    const { className, properties, signals, methods } = tree.meta;
    const added = new Set(properties.flatMap((each) => [each.notifySignal, pushMethodOf(tree.meta, each)?.signature]));
    const declared = (list: readonly RemoteMetaMethod[]): RemoteMetaMethod[] =>
      list.filter((each) => !added.has(each.signature));
    const head = ({ name, parameters }: RemoteMetaMethod): string =>
      `${identifier(name)}(${parameters.map((each) => this.#parameter(each, className)).join(', ')})`;
    return block(
      `class ${identifier(className, 2)}`,
      paragraphs([
        this.#enumsIn(className),
        properties.map((property) => this.#property(property, tree)),
        declared(signals).map((signal) => `SIGNAL(${head(signal)})`),
        declared(methods).map((slot) => `SLOT(${this.#type(slot.returnType, className)} ${head(slot)})`),
      ]),
    );
  }

  #property(property: RemoteMetaProperty, { meta, children, roles }: ClassTree): string {
    const { name, type, kind, notifySignal } = property;
    if (kind === 'model') {
      const names = roles.get(name)?.map((role) => identifier(role)) ?? [];
      return `MODEL ${identifier(name, 2)}(${names.join(', ') || 'display'})`;
    }
    if (kind === 'object') {
      const child = children.get(name)?.meta.className;
      const line = `CLASS ${identifier(name, 2)}(${identifier(child ?? 'QObject', 2)})`;
      return child === undefined ? `${line} // Its class is unknown, because there is no such object now.` : line;
    }
    const isPushed = pushMethodOf(meta, property) !== undefined;
    const modifier = notifySignal === null ? ' CONSTANT' : isPushed ? '' : ' READWRITE';
    return `PROP(${this.#type(type, meta.className)} ${identifier(name)}${modifier})`;
  }

  #parameter({ name, type }: RemoteField, owner: string): string {
    const label = name === '' || name.startsWith('__repc_variable_') ? '' : identifier(name);
    return `${this.#type(type, owner)} ${label}`.trimEnd();
  }
}

/** A file that declares the class, those of its children, and their types. What may be read-only is READWRITE. */
export function repText(root: ClassTree, style: Style): string {
  return new RepWriter(root, style).write().join('\n');
}
