// A variant that is read and written again gives the same bytes, and names with a `?` keep null.
import { QBitArray, QDate, QDateTime, QTime, QVariant } from 'qtnet/datastream';
import { expect, it } from 'vitest';
import { encode, over } from './streams.js';
import { vectors } from './vectors.js';

const hexOf = (...what: Parameters<typeof encode>) => encode(...what).toString('hex');
const squeezed = (hex: string) => hex.replaceAll(' ', '');
const HSV = '02 ffff 2ee0 8080 c8c8 0000';
const NULL_IN_LIST = '0000000b 00 00000002 ffffffff 00000000';

it('holds for every recorded variant', () => {
  for (const line of vectors.filter(({ type }) => type === 'QVariant')) {
    expect(hexOf('QVariant', over(line.hex, line).read('QVariant'), line), line.name).toBe(line.hex);
  }
});

it.each([
  ['an HSV colour', `00001003 00 ${HSV}`],
  ['a null pattern', '0000002c 00 ffffffff 00000000'],
  ['a null string in a list', NULL_IN_LIST],
  ['a key that comes twice', '0000001c 00 00000002 00000002 0061 00000001 00 01 00000002 0061 00000001 00 00'],
  ['a NaN with its sign set', '00000006 00 fff8000000000001'],
  ['a long integer in JSON', `0000002f 00 ${hexOf('QByteArray', '[9007199254740993]')}`],
  ['a whole double in CBOR', '00000035 00 00000009 fb3ff0000000000000'],
  ['one such variant in another', `00000008 00 00000002 ffffffff ${NULL_IN_LIST} 00000002 0061 ${NULL_IN_LIST}`],
])('holds for %s, also in a copy or a container and once the value has been seen', (_, hex) => {
  const variant = over(hex).read('QVariant');
  expect(hexOf('QVariant', variant)).toBe(squeezed(hex));
  variant.toJS();
  expect(hexOf('QVariant', new QVariant(variant))).toBe(squeezed(hex));
  expect(hexOf('QVariantList', [variant])).toBe(squeezed(`00000001 ${hex}`));
});

it('holds deep down, in time that does not double with each level', () => {
  const hex = squeezed(`${'00000008 00 00000001 ffffffff'.repeat(100)} ${NULL_IN_LIST}`);
  const variant = over(hex).read('QVariant');
  variant.toJS();
  expect(hexOf('QVariant', variant)).toBe(hex);
});

it('gives way to a change of the value, or of the format', () => {
  const variant = over(NULL_IN_LIST).read('QVariant');
  expect(hexOf('QVariant', variant, { version: 7 })).toBe(squeezed('0000000b 00000002 00000000 00000000'));
  variant.value('QStringList').pop();
  expect(hexOf('QVariant', variant)).toBe(squeezed('0000000b 00 00000001 00000000'));
});

it('keeps the spec of a colour, bare and at any version, until a channel changes', () => {
  const color = over(HSV).read('QColor');
  expect(hexOf('QVariant', new QVariant(color, 'QColor'), { version: 7 })).toBe(squeezed(`00000043 ${HSV}`));
  expect(hexOf('QColor', Object.assign(color ?? {}, { red: 0 }))).toMatch(/^01ffff0000/);
});

it('reads a null as null under a name with a question mark', () => {
  const type = 'QMap<QString?,QList<QByteArray?>>';
  const hex = squeezed('00000002 ffffffff 00000002 ffffffff 00000000 00000000 00000000');
  const map = over(hex).read(type);
  expect([...map]).toEqual([
    [null, [null, Buffer.alloc(0)]],
    ['', []],
  ]);
  expect(hexOf(type, map)).toBe(hex);
});

it('takes such a name for the plain type in a variant', () => {
  expect(hexOf('QVariant', new QVariant([null, ''], 'QList<QString?>'))).toBe(squeezed(NULL_IN_LIST));
  expect(over(NULL_IN_LIST).read('QVariant').value('QList<QString?>')).toEqual([null, '']);
  const variant = over(encode('QVariant', new QVariant(null, 'QString?'))).read('QVariant');
  expect([variant.typeName(), variant.value('QString?'), variant.value()]).toEqual(['QString', null, '']);
});

it('infers qulonglong for a bigint that no qlonglong holds', () => {
  expect([2n ** 63n - 1n, 2n ** 63n].map((value) => new QVariant(value).typeName())).toEqual([
    'qlonglong',
    'qulonglong',
  ]);
  expect(() => new QVariant(2n ** 64n)).toThrow(RangeError);
});

it.each<() => { equals(other: never): boolean }[]>([
  () => [new QDate(2024, 1, 1), new QDate(2024, 1, 2), new QDate()],
  () => [new QTime(1, 2), new QTime(0, 0), new QTime()],
  () => [QDateTime.fromMSecsSinceEpoch(0), QDateTime.fromMSecsSinceEpoch(1), new QDateTime()],
  () => [new QBitArray('10'), new QBitArray('100'), new QBitArray('01')],
  () => [1, 1n, null, [1], [2], { a: new Date(0) }, { a: new Date(1) }].map((value) => new QVariant(value)),
])('tells equal values from others: %#', (make) => {
  const answers = make().map((a) => make().map((b) => a.equals(b as never)));
  expect(answers).toEqual(answers.map((row, i) => row.map((_, j) => i === j)));
});
