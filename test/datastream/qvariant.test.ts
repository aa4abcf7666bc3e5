import { inspect, isDeepStrictEqual } from 'node:util';
import {
  QBitArray,
  QDataStream,
  QDate,
  QDateTime,
  qRegisterMetaType,
  qRegisterMetaTypeStreamOperators,
  QTime,
  QVariant,
} from 'qtnet/datastream';
import { describe, expect, it } from 'vitest';
import { metaType, Reader, readVariant, Writer, writeVariantAs } from '../../src/datastream/wire.js';
import { encode, over } from './streams.js';

function userVariant(name: string, payload: string) {
  return `0001000000${encode('char*', name).toString('hex')}${payload}`;
}

describe('QVariant', () => {
  it.each([
    [-(2 ** 31), 'int'],
    [2 ** 31, 'double'],
    [-0, 'double'],
    [1n, 'qlonglong'],
    [true, 'bool'],
    ['', 'QString'],
    [Uint8Array.of(1), 'QByteArray'],
    [new Date(0), 'QDateTime'],
    [[1], 'QVariantList'],
    [{ a: 1 }, 'QVariantMap'],
    [new Map([['a', 1]]), 'QVariantMap'],
    [null, null],
    [undefined, null],
  ])('takes %o as %s, wrapped or bare', (value, name) => {
    expect(new QVariant(value).typeName()).toBe(name);
    expect(over(encode('QVariant', value)).read('QVariant')).toEqual(new QVariant(value));
  });

  it.each([
    ['quint8', 'uchar'],
    ['const qint64 &', 'qlonglong'],
    ['QList<QString>', 'QStringList'],
    ['QMap< QString, QVariant >', 'QVariantMap'],
    ['QVector<unsigned int>', 'QVector<uint>'],
    ['QList<QList<qreal> >', 'QList<QList<double> >'],
  ])('calls %s by the name %s', (given: string, name) => {
    expect(new QVariant(undefined, given).typeName()).toBe(name);
  });

  it('checks and copies its value', () => {
    expect(() => new QVariant([1, 300], 'QList<quint8>')).toThrow(/not 300 \(at \[1\]\)/);
    const source = { list: [1] };
    const variant = new QVariant(source);
    source.list.push(2);
    expect(variant.value('QVariantMap').get('list')?.value()).toEqual([new QVariant(1)]);
    expect(() => variant.value('int')).toThrow('The variant holds QVariantMap, not int');
  });

  it('is null with a type and no value', () => {
    const variant = new QVariant(null, 'QString');
    expect([variant.isValid(), variant.isNull(), variant.value()]).toEqual([true, true, '']);
    expect(encode('QVariant', variant).toString('hex')).toBe('0000000a01ffffffff');
    expect(new QVariant(null, 'QJsonValue').isNull()).toBe(false);
  });

  it('unwraps deeply, and makes objects only of maps with string keys', () => {
    const variant = new QVariant(new Map([[1, { a: [new QVariant(2, 'uint'), null], b: {} }]]), 'QMap<int,QVariant>');
    expect(variant.toJS()).toStrictEqual(new Map([[1, { a: [2, null], b: {} }]]));
  });

  it.each(['QList<qint32>', 'QVector<QString>', 'QList<QString>', 'QVector<QList<int> >'])(
    'keeps the spelling %s from the wire',
    (name) => {
      const hex = userVariant(name, '00000000');
      expect(encode('QVariant', over(hex).read('QVariant')).toString('hex')).toBe(hex);
    },
  );

  it('is deeply equal only to a variant of the same type and value', () => {
    const others = [new QVariant(1), new QVariant(2), new QVariant(1, 'uint')];
    expect(others.map((other) => isDeepStrictEqual(new QVariant(1), other))).toEqual([true, false, false]);
  });

  it('is written and read in place without being made', () => {
    const writer = new Writer();
    writeVariantAs(writer, metaType('quint16'), 7);
    expect(writer.toBuffer()).toEqual(encode('QVariant', new QVariant(7, 'quint16')));
    const reader = new Reader();
    reader.plain = true;
    reader.reset(writer.bytes, 0, writer.pos);
    const header = { type: null };
    expect([readVariant(reader, header), header.type]).toEqual([7, metaType('ushort')]);
  });
});

it.each([
  [new QVariant(), 'QVariant(invalid)'],
  [new QVariant(null, 'int'), 'QVariant(int, null)'],
  [new QVariant(['a']), "QVariant(QVariantList, [ QVariant(QString, 'a') ])"],
  [new QDate(-44, 3, 15), 'QDate(-0044-03-15)'],
  [new QDate(2023, 2, 29), 'QDate(null)'],
  [new QTime(1, 2, 3, 4), 'QTime(01:02:03.004)'],
  [new QTime(24, 0), 'QTime(null)'],
  [QDateTime.fromDate(new Date(-1)), 'QDateTime(1969-12-31T23:59:59.999Z)'],
  [QDateTime.fromMSecsSinceEpoch(0, 'Asia/Kolkata'), 'QDateTime(1970-01-01T05:30:00.000+05:30 Asia/Kolkata)'],
  [new QBitArray([true, false]), 'QBitArray(10)'],
])('prints %o readably', (value, text) => {
  expect(inspect(value)).toBe(text);
});

describe('QDateTime', () => {
  it('keeps an instant in the first pass of a repeated hour', () => {
    const msecs = Date.UTC(2021, 9, 31, 0, 30);
    expect(QDateTime.fromMSecsSinceEpoch(msecs, 'Europe/Berlin').toDate()).toEqual(new Date(msecs));
  });

  it('refuses an unknown zone from a programmer, and passes one from the wire through', () => {
    expect(() => QDateTime.fromMSecsSinceEpoch(0, 'Mars/Olympus')).toThrow(RangeError);
    const hex = '0000000000258b9a0036ee8003000000020041';
    const value = over(hex).read('QDateTime');
    expect([value.isValid(), encode('QDateTime', value).toString('hex')]).toEqual([false, hex]);
  });
});

describe('user types', () => {
  it('reports an unknown one with the call that registers it', () => {
    const hex = userVariant('QList<Gadget>', '00000001 05');
    const stream = over(hex);
    expect(stream.read('QVariant').isValid()).toBe(false);
    expect(stream.status()).toBe(QDataStream.ReadCorruptData);
    expect(stream.errorString()).toContain("Unknown type Gadget: register it with qRegisterMetaType('Gadget',");
    qRegisterMetaType('Gadget', { size: 'quint8' });
    expect(over(hex).readJS('QVariant')).toEqual([{ size: 5 }]);
  });

  it('sends an alias under its own name', () => {
    qRegisterMetaType('app::Mode', 'int');
    expect(encode('QVariant', new QVariant(3, 'app::Mode')).toString('hex')).toBe(userVariant('app::Mode', '00000003'));
  });

  it('lets a struct hold itself in a container, and only there', () => {
    qRegisterMetaType('Tree', { value: 'QVariant', children: 'QList<QPair<int,Tree>>' });
    const tree = { value: 1, children: [[2, { value: 'leaf', children: [] }]] };
    expect(over(encode('Tree', tree)).readJS('Tree')).toEqual(tree);
    expect(() => qRegisterMetaType('Loop', { next: 'Loop' })).toThrow(/only inside a container/);
    expect(() => encode('Loop', {})).toThrow(/Unknown type Loop/);
  });

  it('refuses a bad registration', () => {
    expect(() => qRegisterMetaType('qint32', {})).toThrow(/built in/);
    expect(() => qRegisterMetaType('Bad', { field: 'Missing' })).toThrow(/Unknown type Missing/);
    expect(() => qRegisterMetaType('Bad', { b: 'int', 0: 'int' })).toThrow(/reorder/);
    expect(() => qRegisterMetaTypeStreamOperators('Bad', {} as never)).toThrow(TypeError);
  });

  qRegisterMetaTypeStreamOperators<QVariant>('Boxed', {
    read(stream) {
      stream.startTransaction();
      const tag = stream.read('quint8');
      if (tag === 2) throw new Error('Tag 2 is retired');
      const value = stream.read('QVariant');
      if (tag === 3) stream.abortTransaction();
      else stream.commitTransaction();
      return value;
    },
    write: (stream, value) => stream.write('quint8', 1).write('QVariant', value),
  });

  it('gives operators a stream that nests in the outer one', () => {
    const bytes = encode('QList<Boxed>', [new QVariant(1.5)], { version: 7 });
    expect(bytes.toString('hex')).toBe('0000000101000000063ff8000000000000');
    expect(over(bytes, { version: 7 }).readJS('QList<Boxed>')).toEqual([new QVariant(1.5)]);
  });

  it.each([
    ['02', /Tag 2 is retired \(at offset 5, in \[0\]\)/],
    ['03 0000000001', /aborted/],
    ['01 00', /ends early/],
  ])('reports the failure of an operator on %s', (hex, message) => {
    const stream = over(`00000001 ${hex}`);
    expect(stream.read('QList<Boxed>')).toEqual([]);
    expect(stream.errorString()).toMatch(message);
  });
});
