// Finds the bytes in what somebody saved or pasted.
import { messageOf } from '../../../rpc/errors.js';
import { parseDump } from './dump.js';
import { asText, asUnicode } from './encoding.js';
import { parseIni, type Setting } from './ini.js';
import { parseLiteral } from './literal.js';
import { parseArray, parsePlainHex, withoutComments } from './plain-hex.js';

/** `form` is what it was taken for, in words. */
export type Input = { readonly form: string } & (
  { readonly bytes: Buffer } | { readonly settings: readonly Setting[] }
);

function parseText(text: string): Input {
  const dump = parseDump(text);
  if (dump) return { bytes: dump, form: 'a hex dump with offsets' };
  const literal = parseLiteral(text);
  if (literal) {
    const content = literal.toString('latin1');
    // What qDebug prints for `toHex()`. Hardly any stream is all hex digits.
    if (/^[\da-f][\da-f :]*$/i.test(content) && !text.includes('\\')) {
      return { bytes: parsePlainHex(content), form: 'hex in quotes' };
    }
    return { bytes: literal, form: 'a quoted string' };
  }
  const code = withoutComments(text);
  const array = parseArray(code);
  return array ? { bytes: array, form: 'an array' } : { bytes: parsePlainHex(code), form: 'hex' };
}

/** Without `given`, text is settings or hex, and all else binary. Throws for text that is no hex, or could be two things. */
export function parseInput(raw: Buffer, given?: 'hex' | 'binary'): Input {
  const settings = given ? null : parseIni(asUnicode(raw) ?? '');
  if (settings) return { settings, form: 'the text of a setting' };
  const text = given === 'binary' ? null : asText(raw, given === 'hex');
  if (text === null) {
    if (given === 'hex') throw new Error('The input is not text, so it cannot be hex');
    return { bytes: raw, form: 'binary' };
  }
  try {
    return parseText(text.replace(/\r\n?/g, '\n'));
  } catch (error) {
    const advice = given ? '' : '. If this text is itself the data, add --binary';
    throw new Error(messageOf(error) + advice, { cause: error });
  }
}
