// Works out the default value of a property, which is a C++ expression. Undefined stands for one that takes a compiler.
import { isUtf8 } from 'node:buffer';
import type { TypeNode } from '../../datastream/types/type-name.js';
import { INTEGER_TYPES } from './check.js';
import { numberLiteral, stringLiteral } from './literals.js';
import { LIST_TYPE, withoutTypedef } from './module.js';
import type { Owner, Scopes } from './scopes.js';
import type { RepEnum } from './syntax.js';
import type { Token } from './tokens.js';

type Tokens = readonly Token[];
type Numeric = bigint | number;

const MAX_TOKENS = 1000;
const GEOMETRY = new Map([
  ['QPoint', ['x', 'y']],
  ['QSize', ['width', 'height']],
  ['QRect', ['x', 'y', 'width', 'height']],
]);

/** From the loosest binding to the tightest. Each takes integers, and real numbers if C++ does. */
const OPERATORS: [
  mark: string,
  ofIntegers: (a: bigint, b: bigint) => bigint | undefined,
  ofReals?: (a: number, b: number) => number,
][][] = [
  [['|', (a, b) => a | b]],
  [['<<', (a, b) => (b >= 0n && b < 64n ? a << b : undefined)]],
  [
    ['+', (a, b) => a + b, (a, b) => a + b],
    ['-', (a, b) => a - b, (a, b) => a - b],
  ],
  [
    ['*', (a, b) => a * b, (a, b) => a * b],
    ['/', (a, b) => (b === 0n ? undefined : a / b), (a, b) => a / b],
  ],
];

function textOf(tokens: Tokens): string {
  return tokens.map(({ text }) => text).join('');
}

/** Splits at the commas outside braces. */
function itemsOf(tokens: Tokens): Tokens[] {
  const items: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(token.text === '{') - Number(token.text === '}');
    if (token.text === ',' && depth === 0) items.push([]);
    else items.at(-1)?.push(token);
  }
  return items.filter((item) => item.length > 0);
}

/** What stands in braces, if they surround all of it. */
function inBraces(tokens: Tokens): Tokens | undefined {
  const isBraced = tokens[0]?.text === '{' && tokens.at(-1)?.text === '}' && itemsOf(tokens).length === 1;
  return isBraced ? tokens.slice(1, -1) : undefined;
}

function bytesOf(tokens: Tokens): Buffer | undefined {
  const parts = tokens.map(({ text }) => (text.endsWith('"') ? stringLiteral(text) : undefined));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const bytes = Buffer.concat(parts);
  return bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes;
}

function characterOf([token, ...others]: Tokens): string | undefined {
  const text = token?.text.endsWith("'") && others.length === 0 ? stringLiteral(token.text)?.toString() : undefined;
  return text?.length === 1 && text !== '\ufffd' ? text : undefined;
}

function allOrNothing(values: unknown[]): unknown[] | undefined {
  return values.includes(undefined) ? undefined : values;
}

class Evaluator {
  readonly #scopes: Scopes;
  /** The class of the property, in whose scope the names of keys are. */
  readonly #owner: Owner;

  constructor(scopes: Scopes, owner: Owner) {
    this.#scopes = scopes;
    this.#owner = owner;
  }

  value(tokens: Tokens, type: TypeNode, scope: Owner): unknown {
    const declared = this.#scopes.find(type.name, scope);
    const inner = inBraces(tokens);
    if (declared?.kind === 'pod') {
      return this.#struct(
        inner ?? tokens,
        declared.fields.map(({ name, type }) => [name, type.node]),
        declared,
      );
    }
    const geometry = GEOMETRY.get(type.name.replace(/F$/, ''));
    if (geometry) {
      const coordinate = { name: type.name.endsWith('F') ? 'double' : 'int', args: [] };
      return this.#struct(
        inner ?? tokens,
        geometry.map((name) => [name, coordinate]),
        scope,
      );
    }
    const {
      name,
      args: [itemType],
    } = withoutTypedef(type);
    if (itemType && LIST_TYPE.test(name)) {
      return inner && allOrNothing(itemsOf(inner).map((item) => this.value(item, itemType, scope)));
    }
    if (!declared) return this.#scalar(inner ?? tokens, name);
    const enumeration = declared.kind === 'flags' ? declared.of : declared.kind === 'enum' ? declared : undefined;
    const value = this.#number(inner ?? tokens, enumeration);
    return typeof value === 'bigint' ? Number(BigInt.asIntN(32, value)) : undefined;
  }

  #struct(tokens: Tokens, fields: [string, TypeNode][], scope: Owner): unknown {
    const items = itemsOf(tokens);
    if (items.length !== fields.length) return undefined;
    const values = allOrNothing(fields.map(([, type], index) => this.value(items[index] ?? [], type, scope)));
    return values && Object.fromEntries(fields.map(([name], index) => [name, values[index]]));
  }

  #scalar(tokens: Tokens, type: string): unknown {
    if (tokens.length === 0) return undefined;
    const bytes = bytesOf(tokens);
    if (type === 'QByteArray') return bytes;
    if (bytes) return ['QString', 'QUrl', 'QVariant'].includes(type) && isUtf8(bytes) ? bytes.toString() : undefined;
    if (type === 'QChar' || type === 'QString') return characterOf(tokens);
    const value = this.#number(tokens);
    if (value === undefined) return undefined;
    if (type === 'bool' || (type === 'QVariant' && /^(?:true|false)$/.test(textOf(tokens)))) return Number(value) !== 0;
    if (type === 'float') return Math.fround(Number(value));
    if (type === 'double' || type === 'QVariant') return Number(value);
    const [bits, isSigned] = INTEGER_TYPES.get(type) ?? [];
    if (bits === undefined || !Number.isFinite(Number(value))) return undefined;
    const whole = typeof value === 'bigint' ? value : BigInt(Math.trunc(value));
    const wrapped = isSigned ? BigInt.asIntN(bits, whole) : BigInt.asUintN(bits, whole);
    return bits === 64 ? wrapped : Number(wrapped);
  }

  #number(tokens: Tokens, enumeration?: RepEnum): Numeric | undefined {
    for (const level of OPERATORS) {
      for (let index = tokens.length - 2; index > 0; index--) {
        const operator = level.find(([mark]) => textOf(tokens.slice(index, index + mark.length)) === mark);
        if (!operator || tokens[index - 1]?.kind === 'mark') continue;
        const [mark, ofIntegers, ofReals] = operator;
        const left = this.#number(tokens.slice(0, index), enumeration);
        const right = this.#number(tokens.slice(index + mark.length), enumeration);
        if (left === undefined || right === undefined) return undefined;
        const areIntegers = typeof left === 'bigint' && typeof right === 'bigint';
        return areIntegers ? ofIntegers(left, right) : ofReals?.(Number(left), Number(right));
      }
    }
    const [first, ...rest] = tokens;
    if (first?.text === '-' || first?.text === '+') {
      const value = this.#number(rest, enumeration);
      return value !== undefined && first.text === '-' ? -value : value;
    }
    if (first?.kind === 'word') return this.#constant(textOf(tokens), enumeration);
    const code = characterOf(tokens)?.charCodeAt(0);
    if (code !== undefined) return BigInt(code);
    return first?.kind === 'number' && rest.length === 0 ? numberLiteral(first.text) : undefined;
  }

  /** `true`, or a key such as `Heating`, `Phase::Heating` or `ColorEnum::Red`. */
  #constant(text: string, expected?: RepEnum): bigint | undefined {
    if (text === 'true' || text === 'false') return BigInt(text === 'true');
    const path = text.split('::');
    const name = path.pop();
    const scope = path.join('::');
    const named = this.#scopes.find(scope, this.#owner) ?? this.#scopes.find(scope.replace(/Enum$/, ''), this.#owner);
    const key = [named, expected, ...(scope === '' ? this.#owner.enums : [])]
      .flatMap((each) => (each?.kind === 'enum' ? each.keys : []))
      .find((each) => each.name === name);
    return key && BigInt(key.value);
  }
}

/** The value as `toJS()` would give it. */
export function evaluateDefault(tokens: Tokens, type: TypeNode, owner: Owner, scopes: Scopes): unknown {
  return tokens.length > MAX_TOKENS ? undefined : new Evaluator(scopes, owner).value(tokens, type, owner);
}
