import { QBuffer, QDataStream, QDate, QIODevice, qRegisterMetaType, QVariant } from 'qtnet/datastream';
import { describe, expect, it } from 'vitest';
import { encode, over, Pipe } from './streams.js';
import './vectors.js';

function nestedLists(depth: number) {
  return Buffer.from('000000090000000001'.repeat(depth) + '0000000001', 'hex');
}

/** A count, and that many copies of an item. */
function repeated(count: number, item: string) {
  return Buffer.concat([encode('quint32', count), Buffer.alloc((count * item.length) / 2, item, 'hex')]);
}

describe('writing', () => {
  it.each([
    ['quint8', 300, RangeError],
    ['qint32', 1.5, RangeError],
    ['qint32', '1', TypeError],
    ['qint64', 2 ** 53, RangeError],
    ['quint64', -1n, RangeError],
    ['bool', 1, TypeError],
    ['double', 1n, TypeError],
    ['QString', undefined, TypeError],
    ['QChar', 'ab', RangeError],
    ['QByteArray', [1], TypeError],
    ['QBitArray', '012', RangeError],
    ['QUuid', 'nope', RangeError],
    ['QHostAddress', 'nope', RangeError],
    ['QColor', { red: 256, green: 0, blue: 0 }, RangeError],
    ['QDate', new Date(), TypeError],
    ['QPoint', { x: 1 }, TypeError],
    ['QList<int>', [1, 2, 'three'], TypeError],
    ['QPair<int,int>', [1, 2, 3], TypeError],
    ['QMap<int,int>', { 1: 2 }, TypeError],
    ['QJsonObject', { a: 1n }, TypeError],
    ['QVariant', Symbol('s'), TypeError],
    ['QVariant', new Map([[1, 2]]), TypeError],
    ['Nothing', 1, TypeError],
    ['QList<int', [], TypeError],
    ['QMap<int>', new Map(), TypeError],
  ])('refuses a bad %s and writes none of it', (type: string, value, error) => {
    const buffer = new QBuffer();
    buffer.open(QIODevice.WriteOnly);
    for (const stream of [new QDataStream(), new QDataStream(buffer)]) {
      stream.write('quint8', 1);
      expect(() => stream.write(type, value)).toThrow(error);
      expect(stream.write('quint8', 2).toBuffer().toString('hex')).toBe('0102');
    }
  });

  it('names the path of a refused field', () => {
    const rooms = { hall: [{ id: 1, label: 2, value: 0 }] };
    expect(() => encode('QMap<QString,QList<Reading>>', rooms)).toThrow(/not 2 \(at \['hall'\]\[0\]\.label\)$/);
  });

  it('refuses a value that holds itself', () => {
    const list: unknown[] = [];
    list.push(list);
    expect(() => encode('QVariant', list)).toThrow(/nested more than 256/);
    expect(() => encode('QJsonArray', list)).toThrow(/nested more than 256/);
    expect(() => new QVariant(list)).toThrow(/nested more than 256/);
  });

  it('refuses a date that an old version cannot hold', () => {
    expect(() => encode('QDate', QDate.fromJulianDay(-5), { version: 12 })).toThrow(RangeError);
  });

  it('writes the null forms for null, and C strings with their NUL', () => {
    const stream = new QDataStream().write('QString', null).write('QByteArray', null).write('const char *', 'hi');
    expect(stream.toBuffer().toString('hex')).toBe('ffffffffffffffff00000003686900');
  });

  it('sorts the keys of a QMap, descending before Qt 6', () => {
    const map = new Map<bigint | number, boolean>().set(2, true).set(3n, true).set(1, true);
    const keysAt = (version: number) => [11, 20, 29].map((at) => encode('QMap<qint64,bool>', map, { version })[at]);
    expect([keysAt(20), keysAt(19)]).toEqual([
      [1, 2, 3],
      [3, 2, 1],
    ]);
  });

  it('lets a length be filled in afterwards through device()', () => {
    const stream = new QDataStream().write('quint16', 0).write('QString', 'a');
    stream.device()?.seek(0);
    stream.write('quint16', stream.toBuffer().length - 2);
    expect(stream.toBuffer().toString('hex')).toBe('0006000000020061');
  });

  it('reports WriteFailed, and writes nothing until the status is reset', () => {
    const input = over('00').write('int', 1);
    expect(input.status()).toBe(QDataStream.WriteFailed);
    const stream = new QDataStream();
    stream.setStatus(QDataStream.WriteFailed);
    expect(stream.write('int', 1).writeRawData('a')).toBe(-1);
    stream.resetStatus();
    expect([stream.writeRawData('b'), stream.toBuffer().toString()]).toEqual([1, 'b']);
  });

  it('reports a device that takes no bytes', () => {
    const pipe = new Pipe();
    pipe.open(QIODevice.ReadWrite);
    pipe.setErrorString('Full');
    const stream = new QDataStream(pipe).write('int', 1);
    expect([stream.status(), stream.errorString()]).toEqual([3, 'The device did not take 4 bytes: Full']);
  });

  it('refuses settings that do not exist', () => {
    expect(() => new QDataStream().setVersion(6)).toThrow(RangeError);
    expect(() => new QDataStream().setAllocationLimit(-1)).toThrow(RangeError);
    expect(() => new QDataStream('text' as never)).toThrow(TypeError);
  });
});

describe('reading', () => {
  it.each([0, 1, 48, 49, 96, 97, 8192, 8193])('keeps every unit of a string of %i', (length) => {
    const text = '\ufeff\ud800é\0'.repeat(length).slice(0, length);
    for (const byteOrder of ['big', 'little']) {
      expect(over(encode('QString', text, { byteOrder }), { byteOrder }).read('QString')).toBe(text);
    }
  });

  it('tells apart keys that differ only in the middle, or in byte order', () => {
    const keys = Array.from({ length: 3000 }, (_, i) => `ab${i}yz`);
    const map = new Map(keys.map((key, i) => [key, i]));
    expect(over(encode('QHash<QString,int>', map)).read('QHash<QString,int>')).toEqual(map);
    expect([...over('00000001 00000004 00610062 00').read('QMap<QString,bool>').keys()]).toEqual(['ab']);
    const little = over('01000000 04000000 00610062 00', { byteOrder: 'little' });
    expect([...little.read('QMap<QString,bool>').keys()]).toEqual(['\u6100\u6200']);
  });

  it('neither changes its input nor refers to it', () => {
    const bytes = encode('QPair<QString,QByteArray>', ['x'.repeat(500), Buffer.alloc(40_000, 1)]);
    const before = Buffer.from(bytes);
    const stream = new QDataStream(bytes);
    stream.startTransaction();
    stream.read('QPair<QString,QByteArray>')[1].fill(2);
    stream.rollbackTransaction();
    expect(bytes).toEqual(before);
    bytes.fill(0);
    stream.resetStatus();
    const [, data] = stream.read('QPair<QString,QByteArray>');
    expect([data, data.buffer.byteLength]).toEqual([Buffer.alloc(40_000, 1), 40_000]);
  });

  it('keeps the earlier fields of a short record, and says where it ends', () => {
    const stream = over('00000007 00000002 0061 4000');
    expect(stream.read('Reading')).toEqual({ id: 7, label: 'a', value: 0 });
    expect(stream.status()).toBe(QDataStream.ReadPastEnd);
    expect(stream.errorString()).toBe('The data ends early: 2 of 8 bytes are there (at offset 10, in .value)');
  });

  it('names the offset and path of corrupt data', () => {
    const stream = over('00000001 00000002 006b 00000001 00000007 00000003 000000000000000000');
    expect(stream.read('QMap<QString,QList<Reading>>')).toEqual(new Map());
    expect(stream.status()).toBe(QDataStream.ReadCorruptData);
    expect(stream.errorString()).toMatch(/odd length of 3 bytes \(at offset 18, in \['k'\]\[0\]\.label\)$/);
  });

  it.each([
    ['QVariant', '000003e7 00'],
    ['QVariant', '00010000 00 00000002 3c00'],
    ['QBitArray', '0000000000000003 ff'],
    ['QHostAddress', '07'],
    ['QJsonValue', '07'],
    ['QJsonDocument', '00000001 31'],
    ['QColor', '09 00000000000000000000'],
    ['QDateTime', '0000000000258b9a 0036ee80 07'],
  ])('reports a corrupt %s', (type, hex) => {
    const stream = over(hex);
    stream.read(type);
    expect(stream.status()).toBe(QDataStream.ReadCorruptData);
  });

  it('orders a QMap from any wire order, and lets the last of equal keys win', () => {
    const map = over('00000004 0201 0102 0303 0204').read('QMap<quint8,quint8>');
    expect([...map].join(' ')).toBe('1,2 2,4 3,3');
  });

  it('merges equal QMap keys that are objects, and keeps NaN apart from numbers', () => {
    const read = over('00000002 0000000161 01 0000000161 02', { version: 12 }).read('QMap<QByteArray,quint8>');
    expect([...read]).toEqual([[Buffer.from('a'), 2]]);
    const bytes = encode('QMap<QByteArray,quint8>', read.set(Buffer.from('a'), 3), { version: 12 });
    expect(bytes.toString('hex')).toBe('00000001000000016103');
    const reals = new Map([2, NaN, 1].map((key) => [key, true]));
    expect([...over(encode('QMap<double,bool>', reals)).read('QMap<double,bool>').keys()]).toEqual([1, 2, NaN]);
  });

  it('keeps __proto__ as data', () => {
    const bytes = encode('QVariant', JSON.parse('{"__proto__":{"polluted":1}}'));
    for (const value of [over(bytes).read('QVariant').toJS(), over(bytes).readJS('QVariant')]) {
      expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
      expect(Object.entries(value as object)).toEqual([['__proto__', { polluted: 1 }]]);
    }
  });

  it('reads extended sizes from version 22', () => {
    const size = 'fffffffe 0000000000000002';
    expect(over(`${size} 0061`, { version: 22 }).read('QString')).toBe('a');
    expect(over(`${size} 6162`, { version: 22 }).read('QByteArray').toString()).toBe('ab');
    expect(over(`${size} 0102`, { version: 24 }).read('QList<quint8>')).toEqual([1, 2]);
  });

  it.each([
    [21, 'fffffffe 0000000000000001 01', QDataStream.ReadPastEnd],
    [22, 'fffffffe 0000010000000000 01', QDataStream.ReadPastEnd],
    [22, 'fffffffe ffffffffffffffff 01', QDataStream.SizeLimitExceeded],
    [22, 'ffffffff', QDataStream.SizeLimitExceeded],
    [20, 'ffffffff', QDataStream.ReadPastEnd],
    [20, '7fffffff 01', QDataStream.ReadPastEnd],
  ])('refuses at version %i the count in %s', (version, hex, status) => {
    const stream = over(hex, { version });
    expect([stream.read('QList<quint8>'), stream.status()]).toEqual([[], status]);
  });

  it('gives raw bytes, and what is left of them', () => {
    const stream = over('0102030405');
    expect([stream.readRawData(2), stream.skipRawData(1)]).toEqual([Buffer.of(1, 2), 1]);
    expect([stream.readRawData(3), stream.status()]).toEqual([Buffer.of(4, 5), QDataStream.ReadPastEnd]);
  });

  it('shares the position of a device with direct reads and writes', () => {
    const buffer = new QBuffer(Buffer.of(1, 2, 3, 4));
    buffer.open(QIODevice.ReadWrite);
    const stream = new QDataStream(buffer);
    expect([stream.read('quint8'), buffer.getChar()]).toEqual([1, 2]);
    expect([stream.write('quint8', 9).read('quint8'), stream.atEnd()]).toEqual([4, true]);
    expect(stream.toBuffer()).toEqual(Buffer.of(1, 2, 9, 4));
  });
});

describe('limits', () => {
  it('allows 256 levels and no more', () => {
    const deepest = over(nestedLists(256));
    expect(encode('QVariant', deepest.read('QVariant'))).toEqual(nestedLists(256));
    const json = encode('QByteArray', '['.repeat(257) + ']'.repeat(257));
    const cases = [
      ['QVariant', nestedLists(257)],
      ['QVariant', Buffer.alloc(500_000, '0000002900', 'hex')],
      ['QJsonArray', json],
    ] as const;
    for (const [type, bytes] of cases) {
      const stream = over(bytes);
      stream.read(type);
      expect(stream.errorString()).toMatch(/^Values are nested more than 256 deep.{1,300}$/);
    }
  });

  qRegisterMetaType('Hollow', {});
  it.each([
    ['QList<Hollow>', () => encode('quint32', 2 ** 31)],
    ['QList<std::nullptr_t>', () => encode('quint32', 2 ** 31)],
    ['QList<QHostAddress>', () => repeated(2 ** 25, 'ff')],
    ['QList<QJsonValue>', () => repeated(2 ** 25, '00')],
    ['QSet<quint8>', () => repeated(2 ** 25, '00')],
    ['QVariantList', () => repeated(6_700_000, '0000000001')],
    ['QList<QVariantMap>', () => repeated(2 ** 23, '00000000')],
    ['QList<QBitArray>', () => repeated(3_700_000, '000000000000000101')],
    ['QJsonArray', () => encode('QByteArray', `[${'{},'.repeat(5_000_000)}0]`)],
  ])('refuses a %s of tiny items that would fill the heap', (type, make) => {
    const stream = over(make());
    stream.read(type);
    expect(stream.status()).toBe(QDataStream.SizeLimitExceeded);
    expect(stream.errorString()).toContain('allocation limit of 268435456 bytes');
  });

  it('refuses endless made-up zone and type names', () => {
    const names = Array.from({ length: 100 }, (_, i) => i + 1);
    const zones = new QDataStream().write('uint', names.length);
    const types = new QDataStream().write('uint', names.length);
    for (const i of names) {
      zones.write('QDate', null).write('QTime', null).write('qint8', 3).write('QString', `Nowhere/${i}`);
      types
        .write('uint', 65536)
        .write('bool', false)
        .write('char*', `QList<${' '.repeat(i)}int>`)
        .write('uint', 0);
    }
    for (const [type, out] of [
      ['QList<QDateTime>', zones],
      ['QVariantList', types],
    ] as const) {
      const stream = over(out.toBuffer());
      stream.setAllocationLimit(1_000_000);
      stream.read(type);
      expect(stream.status()).toBe(QDataStream.SizeLimitExceeded);
    }
  });

  it('keeps a large QBitArray packed', () => {
    const bits = over(Buffer.concat([encode('quint64', 2 ** 28), Buffer.alloc(2 ** 25, 0x80)])).read('QBitArray');
    expect([bits.size(), bits.testBit(0), bits.testBit(2 ** 28 - 1)]).toEqual([2 ** 28, false, true]);
  });

  it('applies the allocation limit that is set to each value', () => {
    const stream = over(Buffer.concat([repeated(100, '01'), repeated(100, '01'), repeated(200, '01')]));
    stream.setAllocationLimit(1000);
    expect([1, 2, 3].map(() => stream.read('QList<bool>').length)).toEqual([100, 100, 0]);
  });
});
