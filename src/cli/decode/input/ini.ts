// What QSettings writes: one value, or lines of an INI file.
import { excerpt } from './position.js';

export interface Setting {
  readonly line: number;
  /** With its group before it, as in `Window/size`. Null for a value that came alone. */
  readonly key: string | null;
  /** What follows the `=`. */
  readonly text: string;
}

const MARKED_VALUE = /^"?@[A-Z]\w+\(/;
const SECTION = /^\[([^\]]*)\]$/;
const ENTRY = /^([^=]+?)\s*=\s*(.*)$/s;
/** Bytes in source code have an `=` too, but before a bracket or a quote, or after a space. */
const PLAIN_ENTRY = /^[\w%.\\/-]+=(?!\s*(?:[[{]|b?["']))/;
const QUOTED_ENTRY = /^[\w%.\\/-]+="[^\\]*[,;=]/;

function isEntry(line: string): boolean {
  return MARKED_VALUE.test(ENTRY.exec(line)?.[2] ?? '') || PLAIN_ENTRY.test(line) || QUOTED_ENTRY.test(line);
}

/** QSettings writes a slash as a backslash, and other marks as `%XX` or `%UXXXX`. */
function unescapeKey(key: string): string {
  const unescape = (_: string, wide?: string, narrow?: string): string =>
    String.fromCharCode(parseInt(wide ?? narrow ?? '', 16));
  return key.replaceAll('\\', '/').replace(/%U([\dA-Fa-f]{4})|%([\dA-Fa-f]{2})/g, unescape);
}

/** Null if the text does not start as settings do. Throws for a later line that is none. */
export function parseIni(text: string): Setting[] | null {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ line: index + 1, content: line.trim() }))
    .filter(({ content }) => content !== '' && !/^[;#]/.test(content));
  const [first = '', ...others] = lines.map(({ content }) => content);
  const startsWithSection = SECTION.test(first) && others.some((content) => ENTRY.test(content));
  if (!startsWithSection && !MARKED_VALUE.test(first) && !isEntry(first)) return null;

  let group = '';
  return lines.flatMap(({ line, content }): Setting[] => {
    if (MARKED_VALUE.test(content)) return [{ line, key: null, text: content }];
    const [, section] = SECTION.exec(content) ?? [];
    if (section !== undefined) {
      group = /^general$/i.test(section) ? '' : `${unescapeKey(section.replace(/^%(?=general$)/i, ''))}/`;
      return [];
    }
    const [, key, value] = ENTRY.exec(content) ?? [];
    if (key !== undefined && value !== undefined) return [{ line, key: group + unescapeKey(key), text: value }];
    throw new Error(`Line ${line}: ${excerpt(content)} is neither a [group] nor a key=value`);
  });
}
