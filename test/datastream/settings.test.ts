import { fromSettingsText, QDateTime, QVariant, toSettingsText } from 'qtnet/datastream';
import { expect, it } from 'vitest';

const { raw } = String;

it.each([
  [
    raw`@Variant(\0\0\0\x1c\0\0\0\x1\0\0\0\x4\0u\0p\0\0\0\x4\0\0\0\0\0\xe)Y)`,
    new QVariant({ up: 928089n }, 'QVariantHash'),
  ],
  [raw`@ByteArray(C:\\Spiele\\\xc3\xa4)`, Buffer.from('C:\\Spiele\\ä')],
  [raw`"@ByteArray(\0\x31;\xff\x61)"`, Buffer.from('\x001;\xffa', 'latin1')],
  [raw`"@DateTime(\0\0\0\x10\0\0\0\0\0\0%=\x8c\0\0\0\0\x1)"`, QDateTime.fromMSecsSinceEpoch(0, 'utc')],
  ['@Size(640 -1)', new QVariant({ width: 640, height: -1 }, 'QSize')],
  ['@Rect(1 2 3 4)', new QVariant({ x: 1, y: 2, width: 3, height: 4 }, 'QRect')],
  ['@Invalid()', null],
  ['@@home', '@home'],
  [raw`@String(a\0)`, 'a\0'],
  [raw`" \"é\"\n"`, ' "é"\n'],
  ['', ''],
  ['a, "b,c", , @@d', new QVariant(['a', 'b,c', '', '@d'], 'QStringList')],
  ['a, @Point(1 2)', ['a', new QVariant({ x: 1, y: 2 }, 'QPoint')]],
  [raw`@Variant(\0\0\0\t\0\0\0\x1\0\0\0\x2\0\0\0\x5)`, [5]],
])('reads and writes %s', (text, value) => {
  expect(fromSettingsText(text)).toEqual(new QVariant(value));
  expect(toSettingsText(value)).toBe(text);
});

it.each([
  [true, 'true'],
  [-(2n ** 63n), '-9223372036854775808'],
  [new QVariant(1e6, 'double'), '1e+06'],
  [NaN, 'nan'],
  [new QVariant([0x04000051, 0x03000030], 'QKeySequence'), '"Ctrl+Q, Shift+F1"'],
  [[], '@Invalid()'],
])('writes %o as %s, which does not keep its type', (value, text) => {
  expect(toSettingsText(value)).toBe(text);
});

it('escapes text beyond ASCII for Qt 5', () => {
  expect(toSettingsText('ä1中', 5)).toBe(raw`\xe4\x31\x4e2d`);
  expect(fromSettingsText(raw`\xe4\x31\x4e2d`).value()).toBe('ä1中');
});

it.each([
  ['  a b \t; comment', 'a b'],
  [raw`"a" b\101\?`, 'abA?'],
  ['a\\\nb\r\n', 'ab'],
  ['@other(1)', '@other(1)'],
])('reads %j as Qt does', (text, value) => {
  expect(fromSettingsText(text).value()).toBe(value);
});

it.each([
  '@Size(1)',
  '@Size(a b)',
  '@Point(1 4294967296)',
  '@ByteArray(中)',
  '@ByteArray(a',
  raw`@Variant(\0\0)`,
  raw`@Variant(\0\0\0\x1\x1\x1)`,
])('refuses %s', (text) => {
  expect(() => fromSettingsText(text)).toThrow(SyntaxError);
});
