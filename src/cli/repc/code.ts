// The only ways by which text from a file gets into the output, other than as an identifier.
import { printable } from '../../rpc/errors.js';

const WIDTH = 120;
/** What a compiler or a bundler would obey in a comment. */
const DIRECTIVE_MARK = /(?<![@#])[@#]+(?=ts-|jsx|internal|vite|__\w+__|\s*source(?:Mapping)?URL)/gi;

export function stringCode(text: string): string {
  return `'${printable(text.replace(/['\\]/g, '\\$&'), Infinity)}'`;
}

/** The key of an object literal, for an identifier. Written plainly, `__proto__` would set the prototype. */
export function keyCode(name: string): string {
  return name === '__proto__' ? "['__proto__']" : name;
}

export function commentCode(lines: readonly string[], opening: '/**' | '/*' = '/**'): string[] {
  const safe = lines.map((line) =>
    printable(line.replaceAll('\t', '  '), Infinity).replace(DIRECTIVE_MARK, '').replaceAll('*/', '*\\/'),
  );
  const text = safe.slice(safe.findIndex(Boolean), safe.findLastIndex(Boolean) + 1);
  if (text.length === 0) return [];
  if (text.length === 1 && opening === '/**') return [`/** ${text.join('')} */`];
  return [opening, ...text.map((line) => ` * ${line}`.trimEnd()), ' */'];
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

export function block(head: string, body: readonly string[], end = '}'): string[] {
  return body.length === 0 ? [`${head} {${end}`] : [`${head} {`, ...indented(body), end];
}

/** With an empty line between each two. */
export function paragraphs(parts: readonly (readonly string[])[]): string[] {
  return parts.filter((part) => part.length > 0).flatMap((part, index) => (index === 0 ? part : ['', ...part]));
}

/** Code that stands in `dataCode`'s input as it is. */
export class Code {
  constructor(readonly text: string) {}
}

function partsOf(value: object): [open: string, items: [prefix: string, value: unknown][], close: string] {
  if (Array.isArray(value)) return ['[', value.map((item) => ['', item]), ']'];
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const prefixOf = (key: string): string => `${/^[a-z_]\w*$/i.test(key) ? keyCode(key) : stringCode(key)}: `;
  return ['{', entries.map(([key, item]) => [prefixOf(key), item]), '}'];
}

function oneLine(value: unknown): string {
  if (typeof value === 'string') return stringCode(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof Code) return value.text;
  if (Buffer.isBuffer(value)) return `Buffer.from('${value.toString('hex')}', 'hex')`;
  const [open, items, close] = partsOf(value);
  const space = open === '{' && items.length > 0 ? ' ' : '';
  return open + space + items.map(([prefix, item]) => prefix + oneLine(item)).join(', ') + space + close;
}

/** A literal for plain data, on several lines where one would be too long. Undefined fields are left out. */
export function dataCode(prefix: string, value: unknown, suffix: string, width = WIDTH): string[] {
  const line = prefix + oneLine(value) + suffix;
  const isLeaf = typeof value !== 'object' || value === null || value instanceof Code || Buffer.isBuffer(value);
  if (line.length <= width || isLeaf) return [line];
  const [open, items, close] = partsOf(value);
  return [
    prefix + open,
    ...indented(items.flatMap(([key, item]) => dataCode(key, item, ',', width - 2))),
    close + suffix,
  ];
}
