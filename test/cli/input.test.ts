import { expect, test } from 'vitest';
import { parseInput } from '../../src/cli/decode/input/index.js';

const HEX = '0000000c000000000c0a2041225c7c2eff6162637f';
const PAIRS = HEX.match(/../g) ?? [];
const prefixed = (prefix: string, separator: string) => PAIRS.map((pair) => prefix + pair).join(separator);
const hexOf = (input: string | Buffer, given?: 'hex' | 'binary') =>
  (parseInput(Buffer.from(input), given) as { bytes: Buffer }).bytes.toString('hex');

const FORMS = {
  'bare digits': HEX,
  'upper case with spaces': prefixed('', ' ').toUpperCase(),
  'lines with CRLF': `${prefixed('', '\r\n')}\r\n`,
  'groups by field': `0000000c 00 0000000c\n${HEX.slice(18)}`,
  colons: prefixed('', ':'),
  dashes: prefixed('', '-'),
  commas: prefixed('', ', '),
  'no-break spaces': prefixed('', '\u00a0'),
  'one 0x': `0x${HEX}`,
  '0x on each byte': prefixed('0X', ' '),
  '\\x on each byte': prefixed('\\x', ''),
  comments: `# it's "a" sample\n0000000c // id\n${HEX.slice(8)}`,
  'a C array': `static const char data[21] = { /* Packet 1 */\n  0, 0x0, ${prefixed('0x', ', ').slice(12)},\n};`,
  'xxd -i': `unsigned char a_bin[] = {\n  ${prefixed('0x', ', ')}\n};\nunsigned int a_bin_len = 21;\n`,
  'a list in brackets': `[${prefixed('0x', ', ')}]`,
  "Node's Buffer": `<Buffer ${prefixed('', ' ')}>`,
  qDebug: String.raw`"\x00\x00\x00\f\x00\x00\x00\x00\f\n A\"\\|.\xFF""abc\x7F"`,
  'qDebug after a label': String.raw`12:00:01 got: QByteArray("\0\0\0\14\0\0\0\0\f\n A\"\\|.\377abc\177")`,
  Python: String.raw`b'\x00\x00\x00\x0c\x00\x00\x00\x00\x0c\n A"\\|.\xffabc\x7f'`,
  'qDebug of toHex()': `"${HEX}"`,
  xxd: String.raw`00000000: 0000 000c 0000 0000 0c0a 2041 225c 7c2e  .......... A"\|.
00000010: ff61 6263 7f                             .abc.`,
  'hexdump -C': String.raw`00000000  00 00 00 0c 00 00 00 00  0c 0a 20 41 22 5c 7c 2e  |.......... A"\|.|
00000010  ff 61 62 63 7f                                    |.abc.|
00000015`,
  Wireshark: String.raw`0000   00 00 00 0c 00 00 00 00 0c 0a 20 41 22 5c 7c 2e   ·········· A"\|.
0010   ff 61 62 63 7f                                    ·abc·`,
  "Wireshark's stream view": String.raw`    00000000  00 00 00 0c 00 00 00 00  0c 0a 20 41 22 5c 7c 2e   ........ .. A"\|.
    00000010  ff 61 62 63 7f                                     .abc.`,
  'od -t x1': `0000000 ${PAIRS.slice(0, 16).join(' ')}\n0000020 ff 61 62 63 7f\n0000025\n`,
};

test.each(Object.entries(FORMS))('reads %s, however the file was saved', (_form, text) => {
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  const saved = [text, `\ufeff${text}`, text.replace(/\r?\n/g, '\r\n'), utf16, Buffer.from(utf16).swap16()];
  expect(saved.map((input) => hexOf(input))).toEqual(saved.map(() => HEX));
});

test.each([
  ['a column of text that looks like hex', '0000  61 62 31 32  ab12', '61623132'],
  ['the lines that a star stands for', '00000000  01 02  |..|\n*\n00000006  03  |.|\n00000007', '01020102010203'],
  ['fields that only resemble a dump', '00000001 00 01\n00000001 00 00', '000000010001000000010000'],
])('reads %s', (_what, text, hex) => {
  expect(hexOf(text)).toBe(hex);
});

test.each([
  ['00 0g', "Line 1, column 4: '0g' is not hex"],
  ['00\n123', "Line 2, column 1: '123' has an odd number of digits"],
  ['{0, 0, 0, 10}', 'could be decimal or hex'],
  ['0x00, 10', 'could be decimal or hex'],
  ['10, 20, 30', 'could be decimal or hex'],
  ['{0x0001, 0x0002}', 'byte order is unknown'],
  ['{0x01, -0x02}', 'minus sign'],
  ['a[] = {0x01};\nb[] = {0x02};', 'one at a time'],
  ['{0x01, 0x02', 'not closed'],
  ['"\\x00\\x01', 'not closed'],
  ['"\\x00\\q"', 'is no byte'],
  ['"\\x00"...', 'follows the quotes'],
  ['\\x00abcd', 'put the string in quotes'],
  ['00000000 01', 'could be an offset or data'],
  ['0000000 0000 0200\n0000004', 'may be swapped'],
  ['00000000: 64636261  abcd', 'the same bytes as text'],
  ['0000  01 02  ..\n0010  03  .', 'Line 2: The offset is 0010, not 2'],
  ['00000000  01 02  |..|\n*', 'how many lines'],
  ['00000000  01 02  |..|\n*\nffffffff00', 'The repeats exceed'],
])('refuses %j, and says why', (text, reason) => {
  expect(() => hexOf(text)).toThrow(reason);
});

test.each([HEX, 'ffffffff', 'fffe0001', 'feff', '00', '000000020061'])('takes the bytes %s as binary', (hex) => {
  expect(hexOf(Buffer.from(hex, 'hex'))).toBe(hex);
});

test('asks about UTF-16 without a byte-order mark, and obeys the answer', () => {
  const input = Buffer.from('2a', 'utf16le');
  expect(() => hexOf(input)).toThrow('--binary or --hex');
  expect([hexOf(input, 'hex'), hexOf(input, 'binary')]).toEqual(['2a', '32006100']);
});
