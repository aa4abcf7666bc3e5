// Qt's repc leaves these faults to the C++ compiler.
import { makeMetaType } from '../../datastream/types/meta-types.js';
import { spell, type TypeNode } from '../../datastream/types/type-name.js';
import { messageOf } from '../../rpc/errors.js';
import { withIntArguments } from '../type-names.js';
import type { Unit } from './includes.js';
import { capitalized } from './names.js';
import { parametersOf, type Owner, type Scopes } from './scopes.js';
import type { RepSource } from './source.js';
import type { RepClass, RepEnum, RepFlags, RepPod, RepType } from './syntax.js';

/** The bits of each type that an enum may be based on, and whether it has a sign. */
export const INTEGER_TYPES: ReadonlyMap<string, readonly [bits: number, isSigned: boolean]> = new Map([
  ['char', [8, true]],
  ['signed char', [8, true]],
  ['uchar', [8, false]],
  ['short', [16, true]],
  ['ushort', [16, false]],
  ['int', [32, true]],
  ['uint', [32, false]],
  ['long', [64, true]],
  ['ulong', [64, false]],
  ['qlonglong', [64, true]],
  ['qulonglong', [64, false]],
]);

class Checker {
  readonly #source: RepSource;
  readonly #scopes: Scopes;
  readonly #unknownTypes = new Set<string>();

  constructor(source: RepSource, scopes: Scopes) {
    this.#source = source;
    this.#scopes = scopes;
  }

  unique(declarations: readonly { name: string; at: number }[], seen = new Set<string>()): void {
    for (const { name, at } of declarations.toSorted((a, b) => a.at - b.at)) {
      if (seen.has(name)) throw this.#source.error(at, `${name} is declared twice`);
      seen.add(name);
    }
  }

  enums(list: readonly (RepEnum | RepFlags)[]): void {
    this.unique(list);
    for (const { keys, type } of list.filter((each) => each.kind === 'enum')) {
      this.unique(keys);
      if (type && !INTEGER_TYPES.has(spell(type.node))) {
        throw this.#source.error(type.at, `An enum must be based on an integer type, not on ${spell(type.node)}`);
      }
    }
  }

  pod(pod: RepPod): void {
    const unnamed = pod.fields.find(({ name }) => name === '');
    if (unnamed) throw this.#source.error(unnamed.at, 'This field has no name');
    this.enums(pod.enums);
    this.unique(pod.fields);
    for (const { type } of pod.fields) this.#type(type, pod);
    const held = new Set([pod]);
    for (const holder of held) {
      for (const { type } of holder.fields) {
        const inner = this.#scopes.find(type.node.name, holder);
        if (inner === pod) throw this.#source.error(type.at, `${pod.name} can hold itself only inside a container`);
        if (inner?.kind === 'pod') held.add(inner);
      }
    }
  }

  class(declared: RepClass): void {
    const { enums, properties, signals, slots } = declared;
    const methods = [...signals, ...slots];
    const added = properties.flatMap(({ name, at, type, modifier }) =>
      [
        ...(modifier === 'CONSTANT' ? [] : [`${name}Changed`]),
        ...(modifier === 'READPUSH' ? [`push${capitalized(name)}`] : []),
      ].map((member) => ({ name: this.#scopes.signature(member, [type.node], declared), at })),
    );
    this.enums(enums);
    this.unique(properties);
    this.unique([
      ...added,
      ...methods.map((each) => ({ name: this.#scopes.signatureOf(each, declared), at: each.at })),
    ]);
    for (const { type } of properties) {
      const { name } = type.node;
      if (!name.endsWith('*')) this.#type(type, declared);
      else if (name !== 'QAbstractItemModel*' && !this.#scopes.findClass(type.node)) {
        this.#source.warn(
          type.at,
          `The class ${name.slice(0, -1)} is not in this file, so its replica will be a dynamic one`,
        );
      }
    }
    for (const method of methods) {
      for (const { type } of parametersOf(method)) this.#type(type, declared);
      if (method.returnType.node.name !== 'void') this.#type(method.returnType, declared);
    }
  }

  #type({ node, at }: RepType, owner: Owner): void {
    const visit = (part: TypeNode): void => {
      if (part.name === 'void') throw this.#source.error(at, 'A value cannot be void');
      if (this.#scopes.find(part.name, owner)) return;
      try {
        makeMetaType(withIntArguments(part));
      } catch (error) {
        if (!messageOf(error).startsWith('Unknown type')) throw this.#source.error(at, messageOf(error));
        if (!this.#unknownTypes.has(part.name)) {
          this.#source.warn(
            at,
            `${part.name} is not declared in this file, so the program must describe it with qRegisterMetaType`,
          );
        }
        this.#unknownTypes.add(part.name);
        return;
      }
      if (part.name !== 'QFlags') part.args.forEach(visit);
    };
    visit(node);
  }
}

/** Throws RepError for what no program could use, and warns of types that come from elsewhere. */
export function checkRep(units: readonly Unit[], scopes: Scopes): void {
  const topLevelNames = new Set<string>();
  for (const { source, file } of units) {
    const checker = new Checker(source, scopes);
    checker.unique(
      file.declarations.filter(({ kind }) => kind !== 'used'),
      topLevelNames,
    );
    for (const declared of file.declarations) {
      if (declared.kind === 'class') checker.class(declared);
      else if (declared.kind === 'pod') checker.pod(declared);
      else if (declared.kind === 'enum') checker.enums([declared]);
    }
  }
}
