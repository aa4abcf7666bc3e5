// Random `.rep` files. The same seed gives the same file.

export interface RepOptions {
  /** Keeps to what this version's repc takes. Qt 6 adds FLAG, `enum class`, base types, braced PODs and block comments. */
  readonly qtMajor: 5 | 6;
  /** Adds CLASS members. */
  readonly children?: boolean;
  /** Adds MODEL members. */
  readonly models?: boolean;
  /** Adds spellings and repeated names that repc takes, although its C++ might not compile. */
  readonly oddities?: boolean;
}

interface Type {
  readonly name: string;
  /** C++ expressions that may be its default value. */
  readonly defaults: readonly string[];
}

const plain = (name: string, ...defaults: string[]): Type => ({ name, defaults });

const SCALARS = [
  plain('bool', 'true', 'false'),
  plain('int', '7', '-1', '0x10'),
  plain('uint', '4000000000'),
  plain('qint8', '-5'),
  plain('quint16', '65535'),
  plain('qint64', '-9007199254740993'),
  plain('quint64', '12'),
  plain('float', '1.5f'),
  plain('double', '0.25', '1e10'),
  plain('QString', '"two words"', '""'),
  plain('QByteArray', '"bytes"'),
  ...['QDateTime', 'QDate', 'QUrl', 'QUuid', 'QPoint', 'QSizeF'].map((name) => plain(name)),
];
const COLLECTIONS = ['QStringList', 'QVariant', 'QVariantList', 'QVariantMap'].map((name) => plain(name));
const MODIFIERS = ['', '', 'READPUSH', 'READWRITE', 'READONLY', 'CONSTANT', 'SOURCEONLYSETTER'];
const BASE_TYPES = ['qint8', 'quint8', 'qint16', 'quint16', 'int', 'unsigned int'];

class Generator {
  readonly #options: RepOptions;
  readonly #isQt6: boolean;
  #state: number;
  #names = 0;
  /** The enums and PODs so far, as they are named outside their scopes. */
  readonly #declared: Type[] = [];
  readonly #classes: string[] = [];

  constructor(seed: number, options: RepOptions) {
    this.#state = seed;
    this.#options = options;
    this.#isQt6 = options.qtMajor === 6;
  }

  /** From 0 to `count - 1`. */
  #below(count: number): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 8) % count;
  }

  #oneIn(count: number): boolean {
    return this.#below(count) === 0;
  }

  #isOdd(): boolean {
    return this.#options.oddities === true && this.#oneIn(4);
  }

  #pick<T>(items: readonly T[]): T {
    return items[this.#below(items.length)] as T;
  }

  #some<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: least + this.#below(most - least + 1) }, (_, index) => make(index));
  }

  #name(stem: string): string {
    return `${stem}${++this.#names}`;
  }

  #comment(): string {
    if (!this.#oneIn(4)) return '';
    return this.#isQt6 && this.#oneIn(2) ? `/* ${this.#name('Remark ')} */\n` : `// ${this.#name('Remark ')}\n`;
  }

  #type(local: readonly Type[], depth = 0): Type {
    const own = [...local, ...local, ...this.#declared];
    const item = (): string => this.#type(local, depth + 1).name;
    if (depth < (this.#options.oddities ? 2 : 1) && this.#oneIn(4)) {
      if (this.#oneIn(2)) return plain(`${this.#pick(['QList', 'QVector'])}<${item()}${this.#isOdd() ? ' ' : ''}>`);
      return plain(
        `${this.#pick(['QMap', 'QHash'])}<${this.#pick(['QString', 'int'])}${this.#pick([',', ', '])}${item()}>`,
      );
    }
    if (own.length > 0 && this.#oneIn(3)) return this.#pick(own);
    return this.#pick(depth === 0 && this.#oneIn(6) ? COLLECTIONS : SCALARS);
  }

  /** An enum, and perhaps flags of it. `prefix` is how its scope is named where the types are used. */
  #enum(name: string, prefix: string): { text: string; types: Type[] } {
    const isScoped = this.#isQt6 && this.#oneIn(3);
    const hasFlags = this.#isQt6 && this.#oneIn(3);
    const base = this.#isQt6 && !hasFlags && this.#oneIn(3) ? this.#pick(BASE_TYPES) : '';
    const keys = this.#some(1, 4, () => this.#name('Key'));
    let value = base || hasFlags ? -1 : this.#pick([-1, -1, -1, -9, 300, 70_000]);
    const items = keys.map((key, index) => {
      if (!hasFlags && (index > 0 || value === -1) && this.#oneIn(2)) return (value++, key);
      value = hasFlags ? 1 << index : value + 1 + this.#below(5);
      return `${key}${this.#pick(['=', ' = '])}${value > 0 && this.#oneIn(3) ? `0x${value.toString(16)}` : value}`;
    });
    const head = `ENUM ${isScoped ? 'class ' : ''}${name}${base && ` : ${base}`}`;
    const text = `${head} {${items.join(this.#pick([', ', ',\n']))}}\n`;
    const type = plain(prefix + name, ...keys.map((key) => `${prefix}${isScoped ? `${name}::` : ''}${key}`));
    if (!hasFlags) return { text, types: [type] };
    return { text: `${text}FLAG(${name}s ${name})\n`, types: [type, plain(`${prefix}${name}s`)] };
  }

  #globalEnum(): string {
    const name = this.#name('Kind');
    const { text, types } = this.#enum(name, `${name}Enum::`);
    this.#declared.push(...types);
    return text;
  }

  #pod(): string {
    const name = this.#name('Record');
    const isBraced = this.#isQt6 && this.#oneIn(2);
    const inner = isBraced && this.#oneIn(2) ? this.#enum(this.#isOdd() ? 'Mode' : this.#name('Inner'), '') : undefined;
    const fields = this.#some(1, 4, () => {
      const type = this.#type(inner?.types ?? []).name;
      // In braces, repc takes no `::`, and its C++ for a container of the POD's own enum does not compile.
      return `${isBraced && /::|<.*Inner/.test(type) ? 'int' : type} ${this.#name('field')}`;
    });
    this.#declared.push(plain(name), ...(inner?.types ?? []).map((type) => plain(`${name}::${type.name}`)));
    return isBraced
      ? `POD ${name} {\n${inner?.text ?? ''}${fields.join(',\n')}\n}\n`
      : `POD ${name}(${fields.join(', ')})\n`;
  }

  #property(local: readonly Type[]): string {
    const { name, defaults } = this.#type(local);
    const value = defaults.length > 0 && this.#oneIn(2) ? `=${this.#pick(defaults)}` : '';
    // The C++ for a CONSTANT without a default value does not compile.
    const modifiers = MODIFIERS.filter((each) => each !== 'CONSTANT' || value !== '' || this.#options.oddities);
    const flags = [this.#pick(modifiers), this.#isOdd() ? 'PERSISTED' : ''].filter(Boolean).join(', ');
    return `PROP(${name} ${this.#name('value')}${value}${flags && ` ${flags}`})`;
  }

  #parameters(local: readonly Type[], count: number): string {
    const parameters = this.#some(count, count, () => {
      const [type, name] = [this.#type(local).name, this.#name('arg')];
      const usual = [`${type} ${name}`, `${type} ${name}`, `const ${type} &${name}`, `const ${type}& ${name}`, type];
      const odd = [`${type} const &${name}`, `${type} &${name}`, ` const  ${type}  ${name} `, `unsigned int ${name}`];
      return this.#pick(this.#isOdd() ? odd : usual);
    });
    return parameters.join(this.#isOdd() ? ',\n' : ', ');
  }

  /** One or two of a name, which differ in the number of their parameters. */
  #methods(keyword: 'SIGNAL' | 'SLOT', local: readonly Type[]): string[] {
    const name = this.#name(keyword === 'SLOT' ? 'act' : 'happened');
    const count = this.#below(3);
    return this.#some(1, this.#oneIn(3) ? 2 : 1, (index) => {
      const result = this.#oneIn(3) ? this.#pick(['void ', '']) : `${this.#type(local).name} `;
      return `${keyword}(${keyword === 'SLOT' ? result : ''}${name}(${this.#parameters(local, count + index)}))`;
    });
  }

  #class(): string {
    const { children = false, models = false } = this.#options;
    const name = this.#name('Device');
    const enums = this.#some(0, 2, (index) =>
      this.#enum(index === 0 && this.#isOdd() ? 'Mode' : this.#name('Phase'), ''),
    );
    const local = enums.flatMap(({ types }) => types);
    const members = this.#some(1, 10, (): string[] => {
      if (children && this.#classes.length > 0 && this.#oneIn(8)) {
        return [`CLASS ${this.#name('child')}(${this.#pick(this.#classes)})`];
      }
      if (models && this.#oneIn(10))
        return [`MODEL ${this.#name('model')}(${this.#pick(['display', 'toolTip, display'])})`];
      return this.#oneIn(2) ? [this.#property(local)] : this.#methods(this.#pick(['SIGNAL', 'SLOT', 'SLOT']), local);
    });
    this.#classes.push(name);
    if (this.#options.oddities) this.#declared.push(...local.map((type) => plain(`${name}Replica::${type.name}`)));
    const lines = members.flat().map((member) => `${this.#comment()}    ${member}${this.#pick(['', ';'])}\n`);
    return `class ${name}\n{\n${enums.map(({ text }) => text).join('')}${lines.join('')}};\n`;
  }

  file(): string {
    const parts = [
      ...this.#some(0, 2, () => this.#globalEnum()),
      ...this.#some(0, 3, () => this.#pod()),
      ...this.#some(1, 3, () => this.#class()),
    ];
    if (this.#isOdd()) parts.reverse();
    return `#include <QtCore>\n\n${parts.map((part) => this.#comment() + part).join('\n')}`;
  }
}

/** A file of enums, PODs and one to three classes, whose names are `Device` and a number. */
export function randomRep(seed: number, options: RepOptions): string {
  return new Generator(seed, options).file();
}
