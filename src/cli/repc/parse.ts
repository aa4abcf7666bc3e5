import { spell } from '../../datastream/types/type-name.js';
import {
  finish,
  parseChild,
  parseEnum,
  parseFlags,
  parseMethod,
  parseModel,
  parseName,
  parseProperty,
} from './parse-members.js';
import { parseField, parseFields, parseType, withTrailingComments } from './parse-types.js';
import type { RepSource } from './source.js';
import type {
  Declaration,
  RepClass,
  RepDeclaration,
  RepEnum,
  RepField,
  RepFile,
  RepFlags,
  RepMethod,
  RepPod,
  RepProperty,
} from './syntax.js';
import { TokenReader } from './tokens.js';

/** Later versions of Qt allow an export macro before the name. */
function parseHead(reader: TokenReader, of: string, comments: string[]): Declaration {
  if (reader.peek(1).kind === 'word' && /^[({]$/.test(reader.peek(2).text)) reader.word(`the name of the ${of}`);
  return parseName(reader, of, comments);
}

function parseClass(reader: TokenReader, leading: string[]): RepClass {
  const declared = parseHead(reader, 'class', leading);
  const enums: (RepEnum | RepFlags)[] = [];
  const properties: RepProperty[] = [];
  const signals: RepMethod[] = [];
  const slots: RepMethod[] = [];
  reader.expect('{');
  const head = withTrailingComments(reader, declared);
  while (!reader.accept('}')) {
    if (reader.accept(';')) continue;
    const comments = reader.leadingComments();
    if (reader.accept('PROP')) properties.push(parseProperty(reader, comments));
    else if (reader.accept('CLASS')) properties.push(parseChild(reader, comments));
    else if (reader.accept('MODEL')) properties.push(parseModel(reader, comments));
    else if (reader.accept('SIGNAL')) signals.push(parseMethod(reader, 'signal', comments));
    else if (reader.accept('SLOT')) slots.push(parseMethod(reader, 'slot', comments));
    else if (reader.accept('ENUM')) enums.push(parseEnum(reader, comments));
    else if (reader.accept('FLAG')) enums.push(parseFlags(reader, enums, comments));
    else throw reader.unexpected("PROP, SIGNAL, SLOT, ENUM, FLAG, CLASS, MODEL or '}'");
  }
  return finish(reader, { ...head, kind: 'class', enums, properties, signals, slots });
}

function parseBracedPod(reader: TokenReader, declared: Declaration): RepPod {
  const enums: (RepEnum | RepFlags)[] = [];
  const fields: RepField[] = [];
  reader.expect('{', "'(' or '{'");
  const head = withTrailingComments(reader, declared);
  while (!reader.accept('}')) {
    if (reader.accept(',')) continue;
    if (reader.accept('ENUM')) enums.push(parseEnum(reader, reader.leadingComments()));
    else if (reader.accept('FLAG')) enums.push(parseFlags(reader, enums, reader.leadingComments()));
    else {
      const field = parseField(reader);
      if (!['}', 'ENUM', 'FLAG'].includes(reader.peek().text)) reader.expect(',', "',' or '}'");
      fields.push(withTrailingComments(reader, { ...field, writtenName: field.name }));
    }
  }
  return finish(reader, { ...head, kind: 'pod', enums, fields });
}

/** Gives none for `POD Name()`, which Qt's repc ignores. */
function parsePod(reader: TokenReader, comments: string[]): RepPod[] {
  const declared = parseHead(reader, 'POD', comments);
  if (reader.peek().text !== '(') return [parseBracedPod(reader, declared)];
  if (reader.peek(1).text === 'ENUM') {
    throw reader.source.error(reader.peek(1).start, 'Only a POD in braces can hold an ENUM');
  }
  const fields = parseFields(reader);
  if (fields.length > 0) return [finish(reader, { ...declared, kind: 'pod', enums: [], fields })];
  reader.source.warn(declared.at, `The POD ${declared.name} has no fields, and is left out`);
  return [];
}

function parseUsedEnum(reader: TokenReader, comments: string[]): RepDeclaration {
  reader.expect('(');
  const { node, at } = parseType(reader);
  reader.expect(')');
  return finish(reader, { kind: 'used', name: spell(node), at, comments });
}

/** Throws RepError at the first thing that is out of place. */
export function parseRep(source: RepSource): RepFile {
  const reader = new TokenReader(source);
  const openingComments = reader.openingComments();
  const declarations: RepDeclaration[] = [];
  while (reader.peek().kind !== 'end') {
    if (reader.accept(';')) continue;
    const comments = reader.leadingComments();
    if (reader.accept('class')) declarations.push(parseClass(reader, comments));
    else if (reader.accept('POD')) declarations.push(...parsePod(reader, comments));
    else if (reader.accept('ENUM')) declarations.push(parseEnum(reader, comments));
    else if (reader.accept('FLAG')) declarations.push(parseFlags(reader, declarations, comments));
    else if (reader.accept('USE_ENUM')) declarations.push(parseUsedEnum(reader, comments));
    else throw reader.unexpected('class, POD, ENUM, FLAG or USE_ENUM');
  }
  return { openingComments, declarations, closingComments: reader.leadingComments() };
}
