// Bytes in quotes, as qDebug prints a QByteArray and as C and Python write them.
import { excerpt, faultAt } from './position.js';

/** A label such as `QByteArray(` or `received:`, which does not start like a comment, and the first quote. */
const OPENING = /^\s*(?![\s#/])[^"'\n{]*(["'])/;
const PIECE = /\\x([\da-fA-F]{1,2})|\\([0-3][0-7]{2}|[0-7]{1,2})|\\(.)|([ -[\]-~])/y;
/** qDebug closes and reopens the quotes between a hex escape and a digit. */
const REOPENING = /[\s\\]*b?(["'])/y;
const CLOSING = /^(,\s*\d+)?[\s);]*$/;
const ESCAPES = new Map(
  Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '"': 34, "'": 39, '?': 63, '\\': 92 }),
);

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

function byteOf([, hex, octal, escape, plain]: RegExpExecArray): number | undefined {
  if (hex !== undefined) return parseInt(hex, 16);
  if (octal !== undefined) return parseInt(octal, 8);
  return escape === undefined ? plain?.charCodeAt(0) : ESCAPES.get(escape);
}

/** Null if the text is not in quotes. */
export function parseLiteral(text: string): Buffer | null {
  let opening = OPENING.exec(text);
  // Quotes in a comment, or after bytes in hex, open nothing.
  if (!opening || /#|\/[/*]|^\s*(0x|\\x|[\da-f]{2}\b(?![:/-]))/i.test(opening[0])) return null;
  const bytes = [];
  let index = 0;
  while (opening) {
    for (index += opening[0].length; text[index] !== opening[1];) {
      if (index === text.length || text[index] === '\n') throw faultAt(text, index, 'The quotes are not closed');
      const piece = matchAt(PIECE, text, index);
      const byte = piece ? byteOf(piece) : undefined;
      if (!piece || byte === undefined)
        throw faultAt(text, index, `${excerpt(piece?.[0] ?? text.charAt(index))} is no byte`);
      bytes.push(byte);
      index += piece[0].length;
    }
    opening = matchAt(REOPENING, text, ++index);
  }
  const rest = text.slice(index);
  if (!CLOSING.test(rest)) throw faultAt(text, index, `${excerpt(rest.trim())} follows the quotes`);
  return Buffer.from(bytes);
}
