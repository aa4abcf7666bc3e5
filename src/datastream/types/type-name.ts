import { describe } from '../../core/checks.js';
import { squeezeSpaces } from '../../core/signature.js';
import { MAX_DEPTH } from '../format.js';

/** A C++ type name, taken apart. */
export interface TypeNode {
  /** Without `const`, and with Qt's own name for a typedef of a number. */
  readonly name: string;
  readonly args: readonly TypeNode[];
}

export const MAX_TYPE_NAME_LENGTH = 4096;

const SPELLINGS: Record<string, string[]> = {
  'signed char': ['qint8', 'int8_t'],
  uchar: ['quint8', 'uint8_t', 'unsigned char'],
  short: ['qint16', 'int16_t', 'short int', 'signed short'],
  ushort: ['quint16', 'uint16_t', 'unsigned short', 'unsigned short int'],
  int: ['qint32', 'int32_t', 'signed', 'signed int'],
  uint: ['quint32', 'uint32_t', 'unsigned', 'unsigned int'],
  long: ['long int', 'signed long'],
  ulong: ['unsigned long', 'unsigned long int'],
  qlonglong: ['qint64', 'int64_t', 'qsizetype', 'long long', 'long long int'],
  qulonglong: ['quint64', 'uint64_t', 'unsigned long long', 'unsigned long long int'],
  double: ['qreal'],
  'std::nullptr_t': ['nullptr_t'],
};
export const NUMBER_TYPEDEFS: ReadonlyMap<string, string> = new Map(
  Object.entries(SPELLINGS).flatMap(([name, others]) => others.map((other) => [other, name])),
);

const NAME = /^[\w:\u0080-\uffff]+(?: [\w:\u0080-\uffff]+)*[*?]?$/;

/** Throws TypeError for text that is no type name. */
export function parseTypeName(text: string): TypeNode {
  const malformed = (): TypeError => new TypeError(`${describe(text)} is no C++ type name`);
  if (text.length > MAX_TYPE_NAME_LENGTH) throw malformed();
  // Words and punctuation alternate, with an empty word between two marks.
  const tokens = squeezeSpaces(text)
    .replace(/&$/, '')
    .split(/([<>,])/);
  let next = 0;

  function parse(depth: number): TypeNode {
    const name = (tokens[next++] ?? '').replace(/^const /, '').replace(/ const(?=\*?$)/, '');
    if (!NAME.test(name) || depth > MAX_DEPTH) throw malformed();
    const args = [];
    if (tokens[next] === '<') {
      do {
        next++;
        args.push(parse(depth + 1));
      } while (tokens[next] === ',');
      if (tokens[next++] !== '>' || !['', 'const'].includes(tokens[next++] ?? '')) throw malformed();
    }
    return { name: NUMBER_TYPEDEFS.get(name) ?? name, args };
  }

  const root = parse(0);
  if (next < tokens.length) throw malformed();
  return root;
}

/** The text of a type, with `>>` as Qt 6 has it. */
export function spell({ name, args }: TypeNode): string {
  return args.length === 0 ? name : `${name}<${args.map(spell).join()}>`;
}
