// Hex without offsets: bare, or as an array in source code.
import { excerpt, faultAt } from './position.js';

/** A word ends at a separator, or where the next prefix starts. */
const WORD = /(?:\\x|0x)?(?:(?!\\x|0x)[^\s,:;-])+|\\x|0x/gi;
const PREFIX = /^(\\x|0x)/i;
const COMMENT = /\/\*.*?\*\/|(?:\/\/|#)[^\n]*/gs;
/** `name[] = { … };`, a bare `{ … }` or `[ … ]`, and Node's `<Buffer … >`. */
const ARRAY = /^(?<head>[^{]*\{|(?:[^=]*=)?\s*\[|\s*<Buffer)(?<body>[^}\]>]*)(?<tail>.*)$/s;
/** `xxd -i` adds the length. */
const ARRAY_END = /^[}\]>][\s);]*(?:[\w ]+=\s*\d+;\s*)?$/;

/** Keeps the lines and columns of the rest. */
function blank(text: string): string {
  return text.replace(/[^\n]/g, ' ');
}

export function withoutComments(text: string): string {
  return text.replace(COMMENT, blank);
}

/** Why a word in an array may not mean the bytes that it would in plain hex. */
function doubtInArray(word: string, mayBeDecimal: boolean): string | null {
  if (PREFIX.test(word)) return word.length > 4 ? 'is wider than a byte, so its byte order is unknown' : null;
  return mayBeDecimal && word.length > 1 ? 'could be decimal or hex: write 0x before each byte' : null;
}

function parseWords(text: string, isArray: boolean): Buffer {
  const words = [...text.matchAll(WORD)];
  const hasPrefix = words.some(([word]) => PREFIX.test(word));
  const mayBeDecimal = hasPrefix || words.every(([word]) => /^(0|[1-9]\d*)$/.test(word));
  const isList = isArray || (text.includes(',') && mayBeDecimal);
  const pairs = words.map(({ 0: word, index }) => {
    const fault = (reason: string): Error => faultAt(text, index, `${excerpt(word)} ${reason}`);
    const digits = word.replace(PREFIX, '');
    if (!/^[\da-f]+$/i.test(digits)) throw fault('is not hex');
    if (text[index - 1] === '-' && !/\w/.test(text[index - 2] ?? '')) throw fault('has a minus sign');
    if (word.startsWith('\\') && digits.length > 2) throw fault('runs on after its byte: put the string in quotes');
    const doubt = isList ? doubtInArray(word, mayBeDecimal) : null;
    if (doubt !== null) throw fault(doubt);
    if (digits.length === 1 && (isList || digits !== word)) return `0${digits}`;
    if (digits.length % 2 === 1) throw fault('has an odd number of digits');
    return digits;
  });
  return Buffer.from(pairs.join(''), 'hex');
}

/** Digits in pairs, with any separators and prefixes between the bytes. */
export function parsePlainHex(text: string): Buffer {
  return parseWords(text, false);
}

/** Null if the text, which has no comments, is no array. */
export function parseArray(text: string): Buffer | null {
  const { head, body = '', tail = '' } = ARRAY.exec(text)?.groups ?? {};
  if (head === undefined) return null;
  const bytes = parseWords(blank(head) + body, true);
  if (ARRAY_END.test(tail)) return bytes;
  const reason = tail === '' ? 'The array is not closed' : 'More follows the array: give one at a time';
  throw faultAt(text, head.length + body.length, reason);
}
