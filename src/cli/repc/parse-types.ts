// The C++ inside a `.rep` file: types, parameters and expressions.
import { parseTypeName } from '../../datastream/types/type-name.js';
import { quoted } from '../../rpc/errors.js';
import type { RepField, RepType } from './syntax.js';
import type { Token, TokenReader } from './tokens.js';

/** The words of a type that has several, such as `unsigned long long`. */
export const NUMBER_WORD = /^(?:signed|unsigned|char|short|int|long|double)$/;

export function typeFrom(reader: TokenReader, text: string, written: string, at: number): RepType {
  try {
    return { node: parseTypeName(text.replace(/\bstd ?:: ?(?=u?int\d+_t\b)/g, '')), written, at };
  } catch {
    throw reader.source.error(at, `${quoted(written)} is no C++ type`);
  }
}

/** Qt's repc joins the lines of a declaration, and drops their `//` comments. */
function onOneLine(text: string): string {
  return text.replace(/\/\/[^\n]*|\n/g, '');
}

/** One word with its scopes, template arguments and star. */
export function parseType(reader: TokenReader): RepType {
  const { start } = reader.peek();
  reader.accept('::');
  const parts = [reader.word('a type').text];
  while (reader.accept('::')) parts.push('::', reader.word('a name').text);
  for (let depth = 0; depth > 0 || reader.peek().text === '<';) {
    const { kind, text } = reader.peek();
    if (kind !== 'word' && kind !== 'number' && !/^(?:[<>,*]|::)$/.test(text)) throw reader.unexpected("'>'");
    depth += Number(text === '<') - Number(text === '>');
    parts.push(reader.take().text);
  }
  if (reader.peek().start === reader.peek(-1).end && reader.accept('*')) parts.push('*');
  return typeFrom(reader, parts.join(' '), onOneLine(reader.source.text.slice(start, reader.peek(-1).end)), start);
}

/** Like `parseType`, where Qt's repc also takes a type of several words. */
export function parseLongType(reader: TokenReader): RepType {
  const { start } = reader.peek();
  if (!NUMBER_WORD.test(reader.peek().text)) return parseType(reader);
  const words = [];
  while (NUMBER_WORD.test(reader.peek().text)) words.push(reader.take().text);
  return typeFrom(reader, words.join(' '), reader.source.text.slice(start, reader.peek(-1).end), start);
}

/** The tokens up to `)`, or up to one outside braces that `isEnd`. */
export function parseExpression(reader: TokenReader, isEnd: (token: Token) => boolean): Token[] {
  const tokens = [];
  for (let depth = 0; reader.peek().text !== ')' && (depth > 0 || !isEnd(reader.peek()));) {
    const { kind, text, start } = reader.peek();
    if (text === '(')
      throw reader.source.error(start, "Qt's repc takes no parentheses in a value: write 1,2 for QPoint(1,2)");
    depth += Number(text === '{') - Number(text === '}');
    if (kind === 'end' || text === ';' || depth < 0) throw reader.unexpected("')'");
    tokens.push(reader.take());
  }
  if (tokens.length === 0) throw reader.unexpected('a value');
  return tokens;
}

/** Qt's repc ends the type at the first space, so that `unsigned char c` becomes `unsigned charc`. We must agree. */
export function parseField(reader: TokenReader): RepField {
  const comments = reader.leadingComments();
  const isConst = reader.accept('const');
  let type = parseType(reader);
  const typeEnd = reader.peek(-1);
  const ignored = [];
  while (NUMBER_WORD.test(type.written) && NUMBER_WORD.test(reader.peek().text)) ignored.push(reader.take().text);
  if (ignored.some((word) => word !== 'int')) {
    const meant = [type.written, ...ignored].join(' ');
    reader.source.warn(
      type.at,
      `Qt's repc reads '${meant}' as '${type.written}', and so does this. Use a type of one word`,
    );
  }
  reader.accept('const');
  if (reader.accept('*')) type = { ...type, node: { ...type.node, name: `${type.node.name}*` } };
  const isReference = reader.accept('&');
  const name = reader.peek().kind === 'word' ? reader.take() : null;
  if (reader.accept('=')) {
    reader.source.warn(reader.peek().start, 'A default value has no effect here');
    parseExpression(reader, ({ text }) => text === ',');
  }
  const writtenName = onOneLine(reader.between(typeEnd, reader.peek())).replace(/[\s&]/g, '');
  return { name: name?.text ?? '', at: name?.start ?? type.at, comments, type, writtenName, isConst, isReference };
}

/** A list in parentheses. */
export function parseFields(reader: TokenReader): RepField[] {
  const fields: RepField[] = [];
  reader.expect('(');
  while (!reader.accept(')')) {
    const field = parseField(reader);
    if (reader.peek().text !== ')') reader.expect(',', "',' or ')'");
    fields.push(withTrailingComments(reader, field));
  }
  return fields;
}

export function withTrailingComments<T extends { readonly comments: readonly string[] }>(
  reader: TokenReader,
  declared: T,
): T {
  return { ...declared, comments: [...declared.comments, ...reader.trailingComments()] };
}
