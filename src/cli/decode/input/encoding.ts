import { isUtf8 } from 'node:buffer';

const CONTROL_CODE = /[^\P{Cc}\t\n\v\f\r]/u;
/** What web pages and editors slip in: marks without width, and DOS's end-of-file mark. */
const INVISIBLE = /[\ufeff\u200b\u2060]|\cZ(?=\s*$)/g;
const LEAST_ASCII_SHARE = 0.6;

function utf16(raw: Buffer, isBigEndian: boolean): string | null {
  if (raw.length % 2 === 1) return null;
  return (isBigEndian ? Buffer.from(raw).swap16() : raw).toString('utf16le');
}

/** Hex is mostly ASCII and has no control codes, whereas nearly every stream has a zero byte. */
function plausible(decoded: string | null): string | null {
  const text = decoded?.replace(INVISIBLE, '');
  if (text === undefined || CONTROL_CODE.test(text)) return null;
  if (text.trim() === '') return text === '' ? null : text;
  return text.replace(/[^\t-~\u00a0]+/g, '').length >= text.length * LEAST_ASCII_SHARE ? text : null;
}

/** The text of a file that may be settings, which are in any language. Bytes that are not UTF-8 become U+FFFD. */
export function asUnicode(raw: Buffer): string | null {
  const mark = raw.toString('hex', 0, 2);
  const decoded = mark === 'fffe' || mark === 'feff' ? utf16(raw, mark === 'feff') : raw.toString();
  // Inside a value, a mark without width is part of it.
  const text = decoded?.replace(/^[\ufeff\u200b\u2060]+|\cZ(?=\s*$)/g, '');
  return text === undefined || /[^\P{Cc}\t-\r\x7f-\x9f]/u.test(text) ? null : text;
}

/** The text of a file, or null if it is binary. Throws if it could be either, unless it `isKnownText`. */
export function asText(raw: Buffer, isKnownText: boolean): string | null {
  if (raw.length === 0) return '';
  const mark = raw.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === 'feff') return plausible(utf16(raw, mark === 'feff'));
  const text = plausible(raw.toString(isUtf8(raw) ? 'utf8' : 'latin1'));
  if (text !== null) return text;

  const unmarked = utf16(raw, raw[0] === 0);
  if (unmarked === null || /[^\t\n\r -~]/.test(unmarked)) return null;
  if (isKnownText) return unmarked;
  if (!/[\da-f]{2}/i.test(unmarked)) return null;
  throw new Error('The input could be binary, or hex in UTF-16 without a byte-order mark: add --binary or --hex');
}
