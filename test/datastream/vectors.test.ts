import { QDataStream, QVariant } from 'qtnet/datastream';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { formatOf, metaType, Reader } from '../../src/datastream/wire.js';
import { drip, encode, over } from './streams.js';
import { notation, vectors, withEmptyForNull } from './vectors.js';

beforeAll(() => void vi.stubEnv('TZ', 'UTC'));
afterAll(() => void vi.unstubAllEnvs());

/** Version 7 has no null flag on the wire, but an invalid variant is null all the same. */
function withInvalidAsNull(value: unknown): unknown {
  const invalid = '{"type":null,"value":null,"null":';
  return JSON.parse(JSON.stringify(value).replaceAll(`${invalid}false`, `${invalid}true`));
}

describe.each([...new Set(vectors.map((vector) => vector.type))])('%s as Qt wrote it', (type) => {
  const lines = vectors.filter((vector) => vector.type === type);

  it('decodes to its value, and leaves the bytes after it', () => {
    for (const line of lines) {
      const stream = over(`${line.hex}2a`, line);
      const actual = notation(type, stream.read(type));
      expect(stream.errorString(), line.name).toBe('');
      expect(actual, line.name).toEqual(withEmptyForNull(withInvalidAsNull(line.value), actual));
      expect([stream.read('quint8'), stream.atEnd()], line.name).toEqual([42, true]);
    }
  });

  it('encodes to the same bytes where exact, and to the same value elsewhere', () => {
    for (const line of lines) {
      const value = over(line.hex, line).read(type);
      const bytes = encode(type, value, line);
      const keepsMore = /utcZone|fixedZone|\.any\.|exponents|var\.Q(String|ByteArray)\.null/.test(line.name);
      if (line.exact || keepsMore) expect(bytes.toString('hex'), line.name).toBe(line.hex);
      else expect(over(bytes, line).read(type), line.name).toEqual(value);
    }
  });

  it('reports ReadPastEnd when cut anywhere, and is read once it has arrived byte by byte', () => {
    for (const line of lines) {
      const bytes = Buffer.from(line.hex, 'hex');
      const statuses = new Set<number>();
      for (let size = 0; size < bytes.length; size++) {
        const stream = over(bytes.subarray(0, size), line);
        stream.read(type);
        statuses.add(stream.status());
      }
      expect([...statuses], line.name).toEqual([QDataStream.ReadPastEnd]);
      const arrived = drip(bytes, 1, (stream) => notation(type, stream.read(type)), line);
      expect(arrived, line.name).toEqual([notation(type, over(bytes, line).read(type))]);
    }
  });

  it('reads straight to what toJS() gives', () => {
    for (const line of lines) {
      const { codec } = metaType(type);
      const littleEndian = line.byteOrder === 'little';
      const singlePrecision = line.precision === 'single';
      const reader = new Reader({ ...formatOf(line.version ?? 20), littleEndian, singlePrecision });
      reader.plain = true;
      reader.reset(Buffer.from(line.hex, 'hex'));
      expect(codec.read(reader), line.name).toStrictEqual(codec.toJS(over(line.hex, line).read(type)));
    }
  });
});

it('writes the bytes of Qt for a variant that is built from a value and a type name', () => {
  const lines = vectors.filter((line) => line.type === 'QVariant' && line.exact);
  expect(lines.length).toBeGreaterThan(1000);
  for (const line of lines) {
    const read = over(line.hex, line).read('QVariant');
    const name = read.typeName();
    const isUnset = read.isNull() || (line.version === 7 && line.name.includes('unset'));
    const built = name === null ? new QVariant() : new QVariant(isUnset ? undefined : read.value(), name);
    expect(encode('QVariant', built, line).toString('hex'), line.name).toBe(line.hex);
  }
});
