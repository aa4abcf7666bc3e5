import fc from 'fast-check';
import { QBitArray, QDate, QDateTime, QHostAddress, QTime, QVariant } from 'qtnet/datastream';
import { expect, it } from 'vitest';
import { drip, encode, over } from './streams.js';

interface Typed {
  name: string;
  values: fc.Arbitrary<unknown>;
}

const text = fc.string({
  unit: fc.nat(0xffff).map((unit) => String.fromCharCode(unit)),
  maxLength: 120,
  size: 'medium',
});
const real = fc.float();
const int = fc.integer();
const byte = fc.nat(255);
const plain = <T>(fields: { [Key in keyof T]: fc.Arbitrary<T[Key]> }) => fc.record(fields, { noNullPrototype: true });

const keys: Record<string, fc.Arbitrary<unknown>> = {
  int,
  quint8: byte,
  qint16: fc.integer({ min: -32768, max: 32767 }),
  uint: int.map((value) => value >>> 0),
  qint64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  quint64: fc.bigInt(0n, 2n ** 64n - 1n),
  QString: text,
  QUuid: fc.uuid(),
};
const leaves: Record<string, fc.Arbitrary<unknown>> = {
  ...keys,
  bool: fc.boolean(),
  float: real,
  double: real,
  QByteArray: fc.uint8Array().map((bytes) => Buffer.from(bytes)),
  QBitArray: fc.array(fc.boolean(), { size: 'medium' }).map((bits) => new QBitArray(bits)),
  QDate: fc.integer({ min: 1 }).map((day) => QDate.fromJulianDay(day)),
  QTime: fc.nat(90_000_000).map((msecs) => QTime.fromMSecsSinceStartOfDay(msecs)),
  QDateTime: fc.date({ min: new Date('0001-01-01') }).map((date) => QDateTime.fromDate(date)),
  QUrl: fc.webUrl(),
  QHostAddress: fc.oneof(fc.ipV4(), fc.ipV6()).map((address) => new QHostAddress(address)),
  QRect: plain({ x: int, y: int, width: int, height: int }),
  QPointF: plain({ x: real, y: real }),
  QColor: fc.option(plain({ red: byte, green: byte, blue: byte, alpha: byte })),
  QJsonArray: fc.array(fc.jsonValue({ maxDepth: 2 })).map((array): unknown => JSON.parse(JSON.stringify(array))),
};

function oneOf(table: Record<string, fc.Arbitrary<unknown>>) {
  return fc.constantFrom(...Object.entries(table).map(([name, values]): Typed => ({ name, values })));
}

const few = { maxLength: 4 };
const { type } = fc.letrec<{ type: Typed }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    oneOf(leaves),
    tie('type').map(({ name, values }) => ({ name: `QVector<${name}>`, values: fc.array(values, few) })),
    oneOf(keys).map(({ name, values }) => ({
      name: `QSet<${name}>`,
      values: fc.array(values, few).map((items) => new Set(items)),
    })),
    fc.tuple(fc.constantFrom('QMap', 'QHash'), oneOf(keys), tie('type')).map(([kind, key, item]) => ({
      name: `${kind}<${key.name}, ${item.name} >`,
      values: fc.array(fc.tuple(key.values, item.values), few).map((entries) => new Map(entries)),
    })),
    fc.tuple(tie('type'), tie('type')).map(([first, second]) => ({
      name: `std::pair<${first.name},${second.name}>`,
      values: fc.tuple(first.values, second.values),
    })),
    tie('type').map(({ name, values }) => ({
      name: 'QVariant',
      values: values.map((value) => new QVariant(value, name)),
    })),
  ),
}));

const settings = fc.record({
  version: fc.integer({ min: 7, max: 24 }),
  byteOrder: fc.constantFrom('big', 'little'),
  precision: fc.constantFrom('single', 'double'),
});
const samples = type.chain(({ name, values }) => values.map((value) => ({ name, value })));

/** What a variant holds, for comparing: its type is compared through the bytes. */
function unwrap(name: string, value: unknown) {
  return new QVariant([value], `QList<${name}>`).toJS();
}

it('reads what it wrote, for any type in any format', () => {
  const property = fc.property(samples, settings, ({ name, value }, format) => {
    const bytes = encode(name, value, format);
    const stream = over(bytes, format);
    const read = stream.read(name);
    expect([stream.errorString(), stream.atEnd()]).toEqual(['', true]);
    expect(unwrap(name, read)).toEqual(unwrap(name, value));
    expect([over(bytes, format).readJS(name)]).toEqual(unwrap(name, value));
    expect(encode(name, read, format)).toEqual(bytes);
  });
  fc.assert(property, { seed: 20, numRuns: 1500 });
});

it('reads the same from pieces of any size', () => {
  const lists = type.chain(({ name, values }) =>
    fc.array(values, { minLength: 20, maxLength: 40 }).map((value) => ({ name: `QList<${name}>`, value })),
  );
  const property = fc.property(lists, settings, fc.integer({ min: 1, max: 200 }), ({ name, value }, format, piece) => {
    const bytes = encode(name, value, format);
    const read = drip(Buffer.concat([bytes, bytes]), piece, (stream) => stream.read(name), format);
    expect(read.map((list) => encode(name, list, format).equals(bytes))).toEqual([true, true]);
  });
  fc.assert(property, { seed: 21, numRuns: 150 });
});

it('keeps every double at double precision', () => {
  const property = fc.property(fc.double(), (value) => Object.is(over(encode('double', value)).read('double'), value));
  expect(fc.check(property, { seed: 22 }).failed).toBe(false);
});
