// The output for the replica, the source and the simple source of a class.
import { block, commentCode, paragraphs, stringCode } from './code.js';
import type { Direction, OutputModule } from './module.js';
import {
  isSetInPrivate,
  memberNames,
  parameterNames,
  RESERVED_STATICS,
  usualMembers,
  type MemberNames,
  type Role,
} from './names.js';
import { parametersOf } from './scopes.js';
import type { RepClass, RepMethod, RepProperty } from './syntax.js';
import { enumMembers } from './write-types.js';

/** A member with the comments of its declaration. */
function documented(declared: RepProperty | RepMethod, code: readonly string[]): string[] {
  const parameters = 'parameters' in declared ? parametersOf(declared) : [];
  const names = parameterNames(parameters);
  const tags = parameters.flatMap(({ comments }, index) =>
    comments.length > 0 ? [`@param ${names[index] ?? ''} ${comments.join(' ')}`] : [],
  );
  return [...commentCode([...declared.comments, ...tags]), ...code];
}

/** What the classes of both sides are written with. */
abstract class ClassWriter {
  protected readonly declared: RepClass;
  protected readonly module: OutputModule;
  protected readonly names: MemberNames;
  readonly #role: Role;

  constructor(declared: RepClass, module: OutputModule, role: Role) {
    this.declared = declared;
    this.module = module;
    this.names = memberNames(declared, role);
    this.#role = role;
  }

  /** The expression that makes a signal. */
  protected abstract signal(args: string, signature: string): string;

  /** A class with its static members and its signals, and then `members`. */
  protected classCode(head: string, members: string[][]): string[] {
    const { declared, module } = this;
    const statics = [
      `static readonly remoteInterface: RemoteInterface = ${module.partOf(declared, 'Interface')};`,
      ...enumMembers(declared.enums, RESERVED_STATICS[this.#role], module).map(
        ({ name, value }) => `static readonly ${name} = ${value};`,
      ),
    ];
    const signals = [
      ...declared.properties.flatMap((property) => this.#changeSignal(property)),
      ...declared.signals.flatMap((signal) => {
        const made = this.signal(this.parameters(signal, 'plain'), this.signature(signal));
        return documented(signal, [`readonly ${this.names.ofMethod(signal)} = ${made};`]);
      }),
    ];
    return [...commentCode(declared.comments), ...block(head, paragraphs([statics, signals, ...members]))];
  }

  #changeSignal(property: RepProperty): string[] {
    const { changed } = this.names.ofProperty(property);
    if (!changed) return [];
    const signature = this.module.scopes.signature(`${property.name}Changed`, [property.type.node], this.declared);
    return [`readonly ${changed} = ${this.signal(`value: ${this.typeOf(property, 'plain')}`, stringCode(signature))};`];
  }

  protected typeOf(property: RepProperty, direction: Direction): string {
    return this.module.propertyType(property, this.declared, this.#role, direction);
  }

  /** A getter that gives what `helper` has for the property. */
  protected getter(property: RepProperty, helper: string, prefix = ''): string[] {
    const type = this.typeOf(property, 'plain');
    const value = `this.${helper}(${stringCode(property.name)})${type === 'unknown' ? '' : ` as ${type}`}`;
    return documented(
      property,
      block(`${prefix}${this.names.ofProperty(property).get}(): ${type}`, [`return ${value};`]),
    );
  }

  protected parameters(method: RepMethod, direction: Direction): string {
    const parameters = parametersOf(method);
    const names = parameterNames(parameters);
    return parameters
      .map(({ type }, index) => `${names[index] ?? ''}: ${this.module.type(type.node, this.declared, direction)}`)
      .join(', ');
  }

  protected resultOf({ returnType: { node } }: RepMethod, direction: Direction): string {
    return node.name === 'void' ? 'void' : this.module.type(node, this.declared, direction);
  }

  protected overloadsOf({ name }: RepMethod): RepMethod[] {
    return this.declared.slots.filter((slot) => slot.name === name);
  }

  protected signature(method: RepMethod): string {
    return stringCode(this.module.scopes.signatureOf(method, this.declared));
  }
}

class ReplicaWriter extends ClassWriter {
  protected signal(args: string, signature: string): string {
    return `this.remoteSignal<[${args}]>(${signature})`;
  }

  write(): string[] {
    const { declared, module } = this;
    return this.classCode(
      `export class ${module.partOf(declared, 'Replica')} extends ${module.use('QRemoteObjectReplica')}`,
      [
        ...declared.properties.flatMap((property) => [this.getter(property, 'remoteProperty'), this.#setter(property)]),
        ...declared.slots.map((slot) => this.#slot(slot)),
      ],
    );
  }

  #setter(property: RepProperty): string[] {
    const { set, push } = this.names.ofProperty(property);
    if (!set && !push) return [];
    const { name, type } = property;
    const signature = this.module.scopes.signature(usualMembers(property, 'replica').push, [type.node], this.declared);
    return block(`${set || push}(value: ${this.typeOf(property, 'input')}): void`, [
      set
        ? `this.setRemoteProperty(${stringCode(name)}, value);`
        : `void this.invokeRemote(${stringCode(signature)}, [value]);`,
    ]);
  }

  /** The first of a name takes the arguments of all its overloads. */
  #overloaded(first: RepMethod, overloads: readonly RepMethod[]): string[] {
    const name = this.names.ofMethod(first);
    const heads = overloads.flatMap((slot) => {
      const result = this.resultOf(slot, 'plain');
      const promised = result === 'void' ? result : `Promise<${result}>`;
      return documented(slot, [`${name}(${this.parameters(slot, 'input')}): ${promised};`]);
    });
    const call = `return this.invokeRemote(${stringCode(first.name)}, args);`;
    return [...heads, ...block(`${name}(...args: unknown[]): unknown`, [call])];
  }

  #slot(slot: RepMethod): string[] {
    const overloads = this.overloadsOf(slot);
    if (overloads.length > 1 && overloads[0] === slot) return this.#overloaded(slot, overloads);
    const result = this.resultOf(slot, 'plain');
    const head = `${this.names.ofMethod(slot)}(${this.parameters(slot, 'input')})`;
    const call = `this.invokeRemote(${this.signature(slot)}, [${parameterNames(parametersOf(slot)).join(', ')}])`;
    return documented(
      slot,
      result === 'void'
        ? block(`${head}: void`, [`void ${call};`])
        : block(`${head}: Promise<${result}>`, [`return ${call} as Promise<${result}>;`]),
    );
  }
}

class SourceWriter extends ClassWriter {
  protected signal(args: string, signature: string): string {
    return `new ${this.module.use('Signal')}<[${args}]>(this, ${signature})`;
  }

  write(): string[] {
    const { declared, module } = this;
    const head = `export abstract class ${module.partOf(declared, 'Source')} extends ${module.use('QRemoteObjectSource')}`;
    return this.classCode(head, [
      declared.properties.flatMap((property) => this.#abstractAccessors(property)),
      declared.slots.flatMap((slot) => this.#abstractSlot(slot)),
      ...declared.properties.map((property) => this.#push(property)),
    ]);
  }

  writeSimple(): string[] {
    const { declared, module } = this;
    const kind = declared.slots.length > 0 ? 'abstract class' : 'class';
    const head = `export ${kind} ${module.partOf(declared, 'SimpleSource')} extends ${module.partOf(declared, 'Source')}`;
    const accessors = declared.properties.flatMap((property) => {
      const access = isSetInPrivate(property) ? 'protected' : 'override';
      const setter = `${access} ${this.names.ofProperty(property).set}(value: ${this.typeOf(property, 'input')}): void`;
      return [
        this.getter(property, 'storedValue', 'override '),
        block(setter, [`this.storeValue(${stringCode(property.name)}, value);`]),
      ];
    });
    return [...commentCode(declared.comments), ...block(head, paragraphs(accessors))];
  }

  #abstractAccessors(property: RepProperty): string[] {
    const { get, set } = this.names.ofProperty(property);
    const type = this.typeOf(property, 'plain');
    const setter = isSetInPrivate(property) ? [] : [`abstract ${set}(value: ${type}): void;`];
    return documented(property, [`abstract ${get}(): ${type};`, ...setter]);
  }

  #abstractSlot(slot: RepMethod): string[] {
    const result = this.resultOf(slot, 'input');
    const [first = slot] = this.overloadsOf(slot);
    const name = this.names.ofMethod(slot);
    const head = `${first === slot ? `abstract ${name}` : `${name}?`}(${this.parameters(slot, 'plain')})`;
    const notes = first === slot ? [] : [`Unless this is implemented, ${this.names.ofMethod(first)} gets its calls.`];
    const commented = { ...slot, comments: [...slot.comments, ...notes] };
    return documented(commented, [`${head}: ${result === 'unknown' ? result : `${result} | Promise<${result}>`};`]);
  }

  #push(property: RepProperty): string[] {
    const { push, set } = this.names.ofProperty(property);
    return push ? block(`${push}(value: ${this.typeOf(property, 'plain')}): void`, [`this.${set}(value);`]) : [];
  }
}

export function classesCode(declared: RepClass, module: OutputModule): string[] {
  const source = new SourceWriter(declared, module, 'source');
  return paragraphs([new ReplicaWriter(declared, module, 'replica').write(), source.write(), source.writeSimple()]);
}
