import { qCompress, QDataStream, qUncompress } from 'qtnet/datastream';
import { expect, it } from 'vitest';
import { warnings } from '../support/scope.js';

const BY_QT = Buffer.from('00000005789ccb48cdc9c90700062c0215', 'hex');

it('compresses and uncompresses as Qt does', () => {
  expect(qCompress('hello')).toEqual(BY_QT);
  expect(qUncompress(BY_QT).toString()).toBe('hello');
  expect([qCompress(''), qUncompress(Buffer.alloc(4)), warnings]).toEqual([Buffer.alloc(4), Buffer.alloc(0), []]);
  expect(() => qCompress('a', 10)).toThrow(RangeError);
});

it.each([0, 1, 0xffffffff])('does not trust a stated size of %i', (size) => {
  const data = Buffer.from(BY_QT);
  data.writeUInt32BE(size);
  expect(qUncompress(data, 5).toString()).toBe('hello');
});

it.each([
  [qCompress(Buffer.alloc(1001)), 'more than the limit of 1000 bytes'],
  [BY_QT.subarray(0, -1), 'corrupt'],
  [Buffer.of(1), 'corrupt'],
])('gives nothing and a warning for data that is too large or damaged: %#', (data, reason) => {
  expect([qUncompress(data, 1000), warnings]).toEqual([Buffer.alloc(0), [expect.stringContaining(reason)]]);
});

it('reads and writes bytes after their length', () => {
  const bytes = new QDataStream().writeBytes('hi').writeBytes('').toBuffer();
  expect(bytes.toString('hex')).toBe('00000002686900000000');
  const stream = new QDataStream(bytes);
  expect([stream.readBytes(), stream.readBytes(), stream.readBytes()].map(String)).toEqual(['hi', '', '']);
  expect(stream.status()).toBe(QDataStream.ReadPastEnd);
});
