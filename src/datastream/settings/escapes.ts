// The quotes, commas and backslashes of a value in an INI file.

const LETTERS = new Map(Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }));
const ESCAPES = new Map([
  ...[...LETTERS].map(([letter, char]) => [char, `\\${letter}`] as const),
  ['"', '\\"'],
  ['\\', '\\\\'],
]);

/** One item of a value. Unless `isAscii` is set, text beyond ASCII stays as it is. */
export function escapeItem(text: string, isAscii: boolean): string {
  let result = '';
  let isAfterNumber = false;
  for (let i = 0; i < text.length; i++) {
    const char = text.charAt(i);
    const escape = ESCAPES.get(char);
    // A digit after a numeric escape would be read as a part of it.
    isAfterNumber = !escape && (char < ' ' || (isAscii && char > '~') || (isAfterNumber && /[\da-f]/i.test(char)));
    if (!isAfterNumber) result += escape ?? char;
    else result += char === '\0' ? '\\0' : `\\x${text.charCodeAt(i).toString(16)}`;
  }
  return /[;,=]|^ | $/.test(text) ? `"${result}"` : result;
}

/** An escape, a mark, or a run of other text. */
const PIECE = /\\(?:x([\da-fA-F]*)|([0-7]+)|(\r\n|\n\r|.?))|[",;]|[ \t]+|[^\\",; \t]+/gs;

/** Like Qt, it keeps the low 16 bits of a number, and drops an escape that it does not know. */
function unescaped([, hex, octal, other = '']: RegExpExecArray): string {
  if (hex) return String.fromCharCode(parseInt(hex.slice(-4), 16));
  if (octal) return String.fromCharCode(parseInt(octal.slice(-6), 8));
  return LETTERS.get(other) ?? (/["'?\\]/.test(other) ? other : '');
}

/** The items of a value: one, unless it has commas outside quotes. A semicolon there starts a comment. */
export function splitItems(text: string): string[] {
  const items = [];
  let item = '';
  /** Spaces outside quotes, which count only if more follows them. */
  let spaces = '';
  let skipsSpaces = true;
  let isInQuotes = false;
  for (const match of text.matchAll(PIECE)) {
    const [piece] = match;
    if (!isInQuotes && piece === ';') break;
    if (!isInQuotes && piece === ',') {
      items.push(item);
      item = spaces = '';
      skipsSpaces = true;
    } else if (!isInQuotes && /^[ \t]/.test(piece)) {
      if (!skipsSpaces) spaces = piece;
    } else {
      if (piece === '"') isInQuotes = !isInQuotes;
      item += spaces + (piece === '"' ? '' : piece.startsWith('\\') ? unescaped(match) : piece);
      spaces = '';
      skipsSpaces = piece === '"';
    }
  }
  return [...items, item];
}
