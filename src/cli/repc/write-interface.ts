// The output that tells the library what a class consists of.
import { qtEnum } from '../../datastream/types/qt-enums.js';
import { spell } from '../../datastream/types/type-name.js';
import { quoted } from '../../rpc/errors.js';
import type {
  RemoteEnum,
  RemoteField,
  RemoteInterface,
  RemoteMethodDeclaration,
  RemotePropertyDeclaration,
} from '../../rpc/remote-objects/interface-types.js';
import type { Signatures } from './checksums.js';
import { Code, dataCode } from './code.js';
import { evaluateDefault } from './defaults.js';
import type { OutputModule } from './module.js';
import { isSetInPrivate, memberNames, usualMembers, type MemberNames } from './names.js';
import { parametersOf, type Owner, type ValueType } from './scopes.js';
import type { RepSource } from './source.js';
import type { RepClass, RepField, RepMethod, RepProperty } from './syntax.js';

/** The fields of `T`, any of which may be given as code. */
type Written<T> = { readonly [Key in keyof T]: unknown };

function unlessEmpty<T>(list: T[]): T[] | undefined {
  return list.length > 0 ? list : undefined;
}

class InterfaceWriter {
  readonly #class: RepClass;
  readonly #module: OutputModule;
  readonly #source: RepSource;
  readonly #names: MemberNames;

  constructor(declared: RepClass, module: OutputModule, source: RepSource) {
    this.#class = declared;
    this.#module = module;
    this.#source = source;
    this.#names = memberNames(declared, 'source');
  }

  describe(signatures: Signatures): Written<RemoteInterface> {
    const { name, properties, signals, slots } = this.#class;
    const used = this.#module.scopes.typesUsedBy(this.#class);
    const pods = used.filter((each) => each.kind === 'pod');
    return {
      className: name,
      signatures,
      properties: unlessEmpty(properties.map((each) => this.#property(each))),
      signals: unlessEmpty(signals.map((each) => this.#method(each))),
      methods: unlessEmpty(slots.map((each) => this.#method(each))),
      enums: unlessEmpty(used.flatMap((each) => this.#enum(each))),
      pods: unlessEmpty(pods.map((pod) => ({ name: pod.name, fields: this.#fields(pod.fields, pod) }))),
    };
  }

  #fields(fields: readonly RepField[], owner: Owner): RemoteField[] {
    return fields.map(({ name, type }) => ({ name, type: this.#module.scopes.spell(type.node, owner) }));
  }

  #property(property: RepProperty): Written<RemotePropertyDeclaration> {
    const { name, type, modifier, isPersisted } = property;
    const child = this.#module.scopes.findClass(type.node);
    const usual = new Map(Object.entries(usualMembers(property, 'source')));
    const renamed = Object.entries(this.#names.ofProperty(property)).filter(
      ([part, member]) => member !== usual.get(part) && !(part === 'set' && isSetInPrivate(property)),
    );
    return {
      name,
      type: this.#module.scopes.spell(type.node, this.#class),
      modifier: modifier === 'READPUSH' ? undefined : modifier,
      defaultValue: this.#defaultValue(property),
      isPersisted: isPersisted || undefined,
      replica: child && new Code(`() => ${this.#module.partOf(child, 'Replica')}`),
      members: renamed.length > 0 ? Object.fromEntries(renamed) : undefined,
    };
  }

  #defaultValue({ name, type, initializer }: RepProperty): unknown {
    const [first] = initializer;
    const text = this.#source.text.slice(first?.start, initializer.at(-1)?.end);
    if (!first || /^(?:\{\s*\}|nullptr)$/.test(text)) return undefined;
    const value = evaluateDefault(initializer, type.node, this.#class, this.#module.scopes);
    if (value === undefined) {
      this.#source.warn(
        first.start,
        `Cannot work out ${quoted(text)} as ${spell(type.node)}, so ${name} starts with that type's empty value`,
      );
    }
    return value;
  }

  #method(method: RepMethod): Written<RemoteMethodDeclaration> {
    const member = this.#names.ofMethod(method);
    const returnType = this.#module.scopes.spell(method.returnType.node, this.#class);
    return {
      name: method.name,
      parameters: unlessEmpty(this.#fields(parametersOf(method), this.#class)),
      returnType: returnType === 'void' ? undefined : returnType,
      member: member === method.name ? undefined : member,
    };
  }

  #enum(declared: ValueType): Written<RemoteEnum>[] {
    const { scopes } = this.#module;
    const name = scopes.fullName(declared);
    if (declared.kind === 'pod') return [];
    if (declared.kind === 'used') return qtEnum(name) ? [] : [{ name, keys: {}, type: 'int' }];
    const base = declared.kind === 'flags' ? declared.of : declared;
    return [
      {
        name,
        keys: new Code(this.#module.nameOf(base)),
        type: base.type ? spell(base.type.node) : undefined,
        isScoped: base.isScoped || undefined,
        flagsOf: base === declared ? undefined : scopes.fullName(base),
      },
    ];
  }
}

export function interfaceCode(
  declared: RepClass,
  signatures: Signatures,
  module: OutputModule,
  source: RepSource,
): string[] {
  const head = `const ${module.partOf(declared, 'Interface')}: ${module.use('RemoteInterface')} = `;
  return dataCode(head, new InterfaceWriter(declared, module, source).describe(signatures), ';');
}
