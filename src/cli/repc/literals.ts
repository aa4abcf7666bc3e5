// C++ literals. Each function gives undefined for text that is none.

const SIMPLE_ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const STRING_PART = /\\(?:x([\da-fA-F]+)|([0-7]{1,3})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(.))|[^\\]+/gsu;

/** An integer is a bigint. */
export function numberLiteral(written: string): bigint | number | undefined {
  const text = written.replaceAll("'", '').toLowerCase();
  const [, integer] = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)u?l{0,2}u?$/.exec(text) ?? [];
  if (integer !== undefined) return BigInt(integer.replace(/^0(?=\d)/, '0o'));
  const [, real, suffix] = /^(?=.*[.e])((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)([fl]?)$/.exec(text) ?? [];
  if (real === undefined) return undefined;
  return suffix === 'f' ? Math.fround(Number(real)) : Number(real);
}

/** The bytes between the quotation marks, with UTF-8 for all that is not ASCII. */
export function stringLiteral(written: string): Buffer | undefined {
  const parts = [];
  for (const [text, hex, octal, short, long, escaped] of written.replace(/^\w*.|.$/g, '').matchAll(STRING_PART)) {
    const byte = hex === undefined ? parseInt(octal ?? '', 8) : parseInt(hex, 16);
    const codePoint = parseInt(short ?? long ?? '', 16);
    if (byte > 0xff || codePoint > 0x10ffff) return undefined;
    if (byte >= 0) parts.push(Buffer.of(byte));
    else if (codePoint >= 0) parts.push(Buffer.from(String.fromCodePoint(codePoint)));
    else parts.push(Buffer.from(escaped === undefined ? text : (SIMPLE_ESCAPES[escaped] ?? escaped)));
  }
  return Buffer.concat(parts);
}
