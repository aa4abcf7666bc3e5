// A registration wins over a built-in type. These tests have a file of their own, because registrations last.
import { qRegisterMetaType, qRegisterMetaTypeStreamOperators, QVariant } from 'qtnet/datastream';
import { expect, it } from 'vitest';
import { encode, over } from './streams.js';

const QT_5 = { version: 19 };
const BY_NAME = `0000040000${encode('char*', 'QVector2D').toString('hex')}3ff00000000000004000000000000000`;
const BY_NUMBER = '00000052003ff00000000000004000000000000000';

it('opens a built-in type that was stored under its name', () => {
  const variant = over(BY_NAME, QT_5).read('QVariant');
  expect(variant.toJS()).toEqual({ x: 1, y: 2 });
  expect(encode('QVariant', variant, QT_5).toString('hex')).toBe(BY_NAME);
});

it('reads a variant by the registration, whether it has the number or the name, and writes the name', () => {
  qRegisterMetaType('QVector2D', { u: 'float', v: 'float' });
  for (const hex of [BY_NAME, BY_NUMBER]) {
    const variant = over(hex, QT_5).read('QVariant');
    expect(variant.value('QVector2D')).toEqual({ u: 1, v: 2 });
    expect(encode('QVariant', variant, QT_5).toString('hex')).toBe(hex);
  }
  expect(encode('QVariant', new QVariant<string>({ u: 1, v: 2 }, 'QVector2D'), QT_5).toString('hex')).toBe(BY_NAME);
});

it('takes operators for a container, in any spelling and inside another', () => {
  qRegisterMetaTypeStreamOperators<string[]>('QList<QNetworkCookie>', {
    read: (stream) => (stream.read('quint32'), stream.read('QByteArrayList').map(String)),
    write: (stream, list) => stream.write('quint32', 1).write('QByteArrayList', list),
  });
  const hex = '0000007f00000016514c6973743c514e6574776f726b436f6f6b69653e000000000100000001000000057369643d31';
  expect(over(hex, { version: 7 }).readJS('QVariant')).toEqual(['sid=1']);
  expect(over('00000001 00000001 00000000').read('QList<QList< QNetworkCookie > >')).toEqual([[]]);
  qRegisterMetaType('QList<QByteArray>', 'quint8');
  expect(encode('QByteArrayList', 7)).toEqual(Buffer.of(7));
});

it('leaves the types of bare values, and the fields of other built-in types, as they are', () => {
  qRegisterMetaType('QDateTime', 'int');
  qRegisterMetaType('QPoint', 'bool');
  expect(encode('QVariant', new Date(0))).toHaveLength(18);
  expect(encode('QPolygon', [{ x: 1, y: 2 }])).toHaveLength(12);
});

it('names a built-in type that has no stream operators', () => {
  const stream = over('0000002a 00');
  stream.read('QVariant');
  expect(stream.errorString()).toBe('A QVariant holds a QModelIndex, which cannot be read (at offset 0)');
});
