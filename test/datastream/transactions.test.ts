import { PassThrough } from 'node:stream';
import { QDataStream, QIODevice, qRegisterMetaType, qRegisterMetaTypeStreamOperators } from 'qtnet/datastream';
import { beforeEach, describe, expect, it } from 'vitest';
import { drip, encode, Pipe } from './streams.js';

let decoded = 0;
beforeEach(() => void (decoded = 0));

// A string that counts how often it is decoded.
qRegisterMetaTypeStreamOperators<string>('Word', {
  read(stream) {
    decoded++;
    return stream.read('QString');
  },
  write: (stream, word) => stream.write('QString', word),
});
qRegisterMetaType('Halves', { first: 'QList<Word>', second: 'QList<Word>' });
qRegisterMetaTypeStreamOperators<unknown[]>('Custom', {
  read: (stream) => [stream.read('QList<Word>'), stream.read('QList<Word>')],
  write: (stream, [first, second]) => stream.write('QList<Word>', first as []).write('QList<Word>', second as []),
});

const COUNT = 2000;
const PIECE = 40;
const words = Array.from({ length: COUNT }, (_, i) => `word ${i}`);

function attempt<T>(pipe: Pipe, read: (stream: QDataStream) => T) {
  const stream = new QDataStream(pipe);
  stream.startTransaction();
  const value = read(stream);
  return stream.commitTransaction() ? value : 'incomplete';
}

describe('a record that arrives in small pieces', () => {
  it.each<[string, unknown]>([
    ['QList<Word>', words],
    ['QList<QList<Word>>', [words, words]],
    ['QHash<Word,Word>', new Map(words.map((word) => [word, word]))],
    ['QHash<QList<Word>,QList<Word>>', new Map([[words, words]])],
    ['Halves', { first: words, second: words }],
    ['Custom', [words, words]],
  ])('costs a %s a bounded number of decodings for each item', (type, value) => {
    const bytes = encode(type, value);
    expect(drip(bytes, PIECE, (stream) => stream.read(type))).toEqual([value]);
    expect(decoded).toBeLessThan(16 * COUNT);
    decoded = 0;
    expect(drip(bytes, PIECE, (stream) => stream.readJS(type))).toEqual([value]);
    expect(decoded).toBeLessThan(16 * COUNT);
  });

  it('does not decode earlier values again and again, and commits fresh ones', () => {
    const list = encode('QList<Word>', words);
    const results = drip(Buffer.concat([list, list, list, list]), PIECE, (stream) => {
      const first = stream.read('QList<Word>');
      first.push('added');
      return [first, stream.read('QList<Word>')];
    });
    const expected = [[...words, 'added'], words];
    expect(results).toEqual([expected, expected]);
    expect(decoded).toBeLessThan(32 * COUNT);
  });

  it('is not confused with other bytes that take its place', () => {
    const pipe = new Pipe();
    const read = (stream: QDataStream) => stream.read('QStringList');
    const bytes = encode('QStringList', words);
    pipe.feed(bytes.subarray(0, 20_000));
    expect([attempt(pipe, read), attempt(pipe, read)]).toEqual(['incomplete', 'incomplete']);
    pipe.readAll();
    const others = [...words.slice(1).map(() => ''), 'x'.repeat(10_000)];
    pipe.feed(encode('QStringList', others));
    expect(attempt(pipe, read)).toEqual(others);
  });

  it('can be read as something else by a later attempt', () => {
    const pipe = new Pipe();
    pipe.feed(encode('QStringList', words).subarray(0, 20_000));
    for (let i = 0; i < 2; i++) expect(attempt(pipe, (stream) => stream.read('QStringList'))).toBe('incomplete');
    expect(attempt(pipe, (stream) => stream.read('QList<quint8>'))).toHaveLength(COUNT);
  });

  it('is read by a readyRead slot with one stream', async () => {
    const link = new PassThrough();
    const device = QIODevice.fromDuplex(link);
    const stream = new QDataStream(device);
    const received = new Promise((resolve) => {
      device.readyRead.connect(() => {
        stream.startTransaction();
        const record = [stream.read('quint16'), stream.read('QStringList')];
        if (stream.commitTransaction()) resolve(record);
      });
    });
    const bytes = new QDataStream().write('quint16', 7).write('QStringList', words).toBuffer();
    for (let at = 0; at < bytes.length; at += 999) {
      const arrived = device.readyRead.nextEmission();
      link.write(bytes.subarray(at, at + 999));
      await arrived;
    }
    expect(await received).toEqual([7, words]);
    device.destroy();
  });
});
