import { spell, type TypeNode } from '../../datastream/types/type-name.js';
import type {
  RepClass,
  RepEnum,
  RepField,
  RepDeclaration,
  RepFlags,
  RepMethod,
  RepPod,
  RepUsedEnum,
} from './syntax.js';

export type Owner = RepClass | RepPod;
/** A type that the file declares, and whose values travel. */
export type ValueType = RepPod | RepEnum | RepFlags | RepUsedEnum;

/** Without the `void` of `f(void)`. */
export function parametersOf({ parameters }: RepMethod): readonly RepField[] {
  return parameters.length === 1 && parameters[0]?.type.node.name === 'void' ? [] : parameters;
}

/** Finds what the type names in a file stand for. A full name has its scope: `Oven::Phase`, `ColorEnum::Color`. */
export class Scopes {
  readonly #types = new Map<string, ValueType>();
  readonly #fullNames = new Map<ValueType, string>();
  readonly #classes = new Map<string, RepClass>();

  constructor(declarations: readonly RepDeclaration[]) {
    // A USE_ENUM may repeat an enum of the file, which then wins.
    for (const declared of declarations) if (declared.kind === 'used') this.#add(declared, declared.name);
    for (const declared of declarations) {
      const { name } = declared;
      if (declared.kind === 'enum' || declared.kind === 'flags') {
        this.#add(declared, `${declared.kind === 'enum' ? name : declared.of.name}Enum::${name}`, name);
      } else if (declared.kind === 'pod') {
        this.#add(declared, name);
        for (const each of declared.enums) this.#add(each, `${name}::${each.name}`);
      } else if (declared.kind === 'class') {
        this.#classes.set(name, declared);
        for (const each of declared.enums) {
          const aliases = ['Replica', 'Source', 'SimpleSource'].map((role) => `${name}${role}::${each.name}`);
          this.#add(each, `${name}::${each.name}`, ...aliases);
        }
      }
    }
  }

  #add(declared: ValueType, fullName: string, ...aliases: string[]): void {
    this.#fullNames.set(declared, fullName);
    for (const name of [fullName, ...aliases]) this.#types.set(name, declared);
  }

  find(name: string, owner: Owner): ValueType | undefined {
    return this.#types.get(`${owner.name}::${name}`) ?? this.#types.get(name);
  }

  /** The class that a pointer such as `Tray*` points to. */
  findClass({ name }: TypeNode): RepClass | undefined {
    return name.endsWith('*') ? this.#classes.get(name.slice(0, -1)) : undefined;
  }

  fullName(declared: ValueType): string {
    return this.#fullNames.get(declared) ?? declared.name;
  }

  /** The type with a full name for each of its parts. */
  spell(type: TypeNode, owner: Owner): string {
    const resolve = ({ name, args }: TypeNode): TypeNode => {
      const declared = this.find(name, owner);
      return { name: declared ? this.fullName(declared) : name, args: args.map(resolve) };
    };
    return spell(resolve(type));
  }

  /** Such as `add(int,int)`. */
  signature(name: string, types: readonly TypeNode[], owner: RepClass): string {
    return `${name}(${types.map((type) => this.spell(type, owner)).join()})`;
  }

  signatureOf(method: RepMethod, owner: RepClass): string {
    return this.signature(
      method.name,
      parametersOf(method).map(({ type }) => type.node),
      owner,
    );
  }

  /** The class's own enums and all that its members use, each after those that it is made of. */
  typesUsedBy(declared: RepClass): ValueType[] {
    const seen = new Set<ValueType>();
    const ordered: ValueType[] = [];
    let holdsVariants = false as boolean;
    const add = (type: ValueType | undefined): void => {
      if (!type || seen.has(type)) return;
      seen.add(type);
      if (type.kind === 'flags') add(type.of);
      if (type.kind === 'pod') {
        type.enums.forEach(add);
        for (const field of type.fields) visit(field.type.node, type);
      }
      ordered.push(type);
    };
    const visit = ({ name, args }: TypeNode, owner: Owner): void => {
      holdsVariants ||= name.startsWith('QVariant');
      add(this.find(name, owner));
      for (const arg of args) visit(arg, owner);
    };
    declared.enums.forEach(add);
    for (const { type } of declared.properties) visit(type.node, declared);
    for (const { parameters, returnType } of [...declared.signals, ...declared.slots]) {
      for (const { node } of [...parameters.map(({ type }) => type), returnType]) visit(node, declared);
    }
    // A variant may hold any of the file's PODs.
    if (holdsVariants) for (const type of this.#fullNames.keys()) if (type.kind === 'pod') add(type);
    return ordered;
  }
}
