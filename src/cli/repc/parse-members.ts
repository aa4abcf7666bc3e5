// What a class holds. Each function starts behind the keyword.
import { quoted } from '../../rpc/errors.js';
import type { RemotePropertyModifier } from '../../rpc/remote-objects/interface-types.js';
import {
  NUMBER_WORD,
  parseExpression,
  parseFields,
  parseLongType,
  parseType,
  typeFrom,
  withTrailingComments,
} from './parse-types.js';
import type { Declaration, RepEnum, RepEnumKey, RepFlags, RepMethod, RepProperty, RepType } from './syntax.js';
import type { Token, TokenReader } from './tokens.js';

type Comments = Declaration['comments'];

const MODIFIERS: readonly RemotePropertyModifier[] = [
  'READPUSH',
  'READWRITE',
  'READONLY',
  'CONSTANT',
  'SOURCEONLYSETTER',
];
const POINTER = { modifier: 'SOURCEONLYSETTER', isPersisted: false, initializer: [] } as const;

export function parseName(reader: TokenReader, of: string, comments: Comments): Declaration {
  const { text, start } = reader.word(`the name of the ${of}`);
  return { name: text, at: start, comments };
}

/** Takes the semicolon, which is optional everywhere, and the comments up to the end of the line. */
export function finish<T extends Declaration>(reader: TokenReader, declared: T): T {
  reader.accept(';');
  return withTrailingComments(reader, declared);
}

function isModifier({ text }: Token): boolean {
  return text === 'PERSISTED' || MODIFIERS.some((modifier) => modifier === text);
}

function parseModifiers(reader: TokenReader): Pick<RepProperty, 'modifier' | 'isPersisted'> {
  const { start } = reader.peek();
  const words = new Set<string>();
  while (!reader.accept(')')) {
    if (words.size > 0) reader.expect(',', "',' or ')'");
    if (!isModifier(reader.peek())) throw reader.unexpected(`${MODIFIERS.join(', ')}, PERSISTED or ')'`);
    words.add(reader.take().text);
  }
  if (words.has('CONSTANT')) words.delete('READONLY');
  const [modifier = 'READPUSH', other] = MODIFIERS.filter((each) => words.has(each));
  if (other) throw reader.source.error(start, `${modifier} does not go with ${other}`);
  return { modifier, isPersisted: words.has('PERSISTED') };
}

export function parseProperty(reader: TokenReader, comments: Comments): RepProperty {
  reader.expect('(');
  const type = parseType(reader);
  if (type.written === 'const' || NUMBER_WORD.test(reader.peek().text)) {
    throw reader.source.error(type.at, 'The type of a PROP must be one word, such as uint or qint64');
  }
  const declared = parseName(reader, 'property', comments);
  const initializer = reader.accept('=') ? parseExpression(reader, isModifier) : [];
  const [before, last] = initializer.slice(-2);
  if (before && before.kind !== 'mark' && last?.kind === 'word' && last.start > before.end) {
    throw reader.source.error(last.start, `Expected ${MODIFIERS.join(', ')} or PERSISTED, not ${quoted(last.text)}`);
  }
  return finish(reader, { ...declared, keyword: 'PROP', type, initializer, roles: [], ...parseModifiers(reader) });
}

export function parseChild(reader: TokenReader, comments: Comments): RepProperty {
  const declared = parseName(reader, 'child object', comments);
  reader.expect('(');
  const { node, written, at } = parseType(reader);
  reader.expect(')');
  const type = typeFrom(reader, `${node.name}*`, written, at);
  return finish(reader, { ...declared, ...POINTER, keyword: 'CLASS', type, roles: [] });
}

export function parseModel(reader: TokenReader, comments: Comments): RepProperty {
  const declared = parseName(reader, 'model', comments);
  const roles = [];
  reader.expect('(');
  do roles.push(parseType(reader).written);
  while (reader.accept(','));
  reader.expect(')', "',' or ')'");
  const type = typeFrom(reader, 'QAbstractItemModel*', 'QAbstractItemModel', declared.at);
  return finish(reader, { ...declared, ...POINTER, keyword: 'MODEL', type, roles });
}

function parseReturnType(reader: TokenReader): RepType {
  const { start } = reader.peek();
  reader.accept('const');
  const { node } = parseLongType(reader);
  reader.accept('&');
  // Qt's repc takes all before the last space.
  return { node, written: reader.source.text.slice(start, reader.peek().start).replace(/ $/, ''), at: start };
}

export function parseMethod(reader: TokenReader, kind: 'signal' | 'slot', comments: Comments): RepMethod {
  const { start } = reader.expect('(');
  const hasType = reader.peek(1).text !== '(' && reader.peek(1).text !== ')';
  if (hasType && kind === 'signal' && reader.peek(2).text === '(') {
    throw reader.source.error(reader.peek().start, 'A SIGNAL has no return type');
  }
  const returnType = hasType && kind === 'slot' ? parseReturnType(reader) : typeFrom(reader, 'void', 'void', start);
  const declared = parseName(reader, kind, comments);
  const parameters = parseFields(reader);
  reader.expect(')');
  return finish(reader, { ...declared, parameters, returnType });
}

function parseEnumValue(reader: TokenReader): number {
  const sign = reader.accept('-') ? -1 : 1;
  const { text, start } = reader.peek();
  if (!/^(?:\d+|0x[\da-f]+)$/i.test(text)) throw reader.unexpected('a decimal or hexadecimal integer');
  const value = sign * Number(reader.take().text);
  if (value === (value | 0)) return value | 0;
  reader.source.warn(start, `Qt's repc reads ${quoted(text)} as 0, because it does not fit an int, and so does this`);
  return 0;
}

export function parseEnum(reader: TokenReader, comments: Comments): RepEnum {
  const isScoped = reader.accept('class');
  const declared = parseName(reader, 'enum', comments);
  const type = reader.accept(':') ? parseLongType(reader) : null;
  reader.expect('{');
  const head = withTrailingComments(reader, declared);
  const keys: RepEnumKey[] = [];
  do {
    const key = parseName(reader, 'key', reader.leadingComments());
    const value = reader.accept('=') ? parseEnumValue(reader) : ((keys.at(-1)?.value ?? -1) + 1) | 0;
    if (reader.peek().text !== '}') reader.expect(',', "',' or '}'");
    keys.push(withTrailingComments(reader, { ...key, value }));
  } while (!reader.accept('}'));
  return finish(reader, { ...head, kind: 'enum', isScoped, type, keys });
}

/** `siblings` are the declarations so far in the same scope. */
export function parseFlags(reader: TokenReader, siblings: readonly { kind: string }[], comments: Comments): RepFlags {
  reader.expect('(');
  const declared = parseName(reader, 'flags', comments);
  const { text, start } = reader.word('the name of an enum');
  const of = siblings.filter((each): each is RepEnum => each.kind === 'enum').find(({ name }) => name === text);
  if (!of) throw reader.source.error(start, `There is no ENUM ${text} before this FLAG in the same scope`);
  reader.expect(')');
  return finish(reader, { ...declared, kind: 'flags', of });
}
