import { QBuffer, QDataStream, QDate, QDateTime, QIODevice, QTime, QVariant } from 'qtnet/datastream';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { qInstallMessageHandler } from '../../src/core/messages.js';
import { normalizeSignature } from '../../src/core/signature.js';
import { encode, over, Pipe, readLines } from './streams.js';

afterEach(() => {
  vi.unstubAllEnvs();
  qInstallMessageHandler(null);
});

describe('QDateTime', () => {
  interface Line {
    tz: string;
    zone: string;
    day: number;
    time: number;
    epochMs: number | null;
    streams: [version: number, hex: string, readBack: number | null][];
  }
  const lines = readLines<Line>('recorded/date-times.jsonl');

  it.each([...new Set(lines.map((line) => line.tz))])('agrees with Qt under TZ=%s', (tz) => {
    vi.stubEnv('TZ', tz);
    for (const { zone, day, time, epochMs, streams } of lines.filter((line) => line.tz === tz)) {
      const value = new QDateTime(QDate.fromJulianDay(day), QTime.fromMSecsSinceStartOfDay(time), zone);
      const label = `${value.toString()} ${zone}`;
      expect.soft([value.isValid(), value.toMSecsSinceEpoch()], label).toEqual([epochMs !== null, epochMs ?? NaN]);
      for (const [version, hex, readBack] of streams) {
        expect.soft(encode('QDateTime', value, { version }).toString('hex'), `${label} v${version}`).toBe(hex);
        const read = over(hex, { version }).read('QDateTime');
        expect.soft(read.toMSecsSinceEpoch(), `${label} v${version}`).toBe(readBack ?? NaN);
      }
    }
  });
});

describe('QVariant', () => {
  const [day, time] = [new QDate(2020, 1, 1), new QTime(1, 2)];
  const numbers = [1e-7, 1e21, 1e20, 1.2345678901234568e20, 1e15, 1e16, 0.001, 0.0001, 0.00012345, 1.5e-5, Infinity];
  const variants: Record<string, QVariant> = {
    nullptr: new QVariant(null, 'std::nullptr_t'),
    pair: new QVariant([1, 'a'], 'QVariantPair'),
    nested: new QVariant(5, 'QVariant'),
    maps: new QVariant([{ a: 1 }], 'QList<QMap<QString, QVariant>>'),
    lists: new QVariant({ a: ['b'] }, 'QMap<QString,QStringList>'),
    bytes: new QVariant([-1], 'QList<qint8>'),
    undefined: over('0000002d 00 80').read('QVariant'),
    numbers: new QVariant(numbers, 'QJsonArray'),
    fixedZone: new QVariant(new QDateTime(day, time, 'UTC+05:30')),
    offset: new QVariant(new QDateTime(day, time, -3600)),
  };
  const lines = readLines<{ name: string; version: number; hex: string }>('recorded/variants.jsonl');

  it.each(lines)('writes and reads $name at version $version as Qt does', (line) => {
    expect(encode('QVariant', variants[line.name], line).toString('hex')).toBe(line.hex);
    const stream = over(line.hex, line);
    const read = stream.read('QVariant');
    expect(encode('QVariant', read, line)).toHaveLength(line.hex.length / 2);
    expect(() => read.value(variants[line.name]?.typeName() ?? '')).not.toThrow();
    expect([stream.errorString(), stream.atEnd()]).toEqual(['', true]);
  });
});

it('reads a QColor of any spec as the RGB that Qt gives', () => {
  const lines = readLines<{ hex: string; value: unknown }>('recorded/colors.jsonl');
  expect(lines.map((line) => over(line.hex).read('QColor'))).toEqual(lines.map((line) => line.value));
});

it('normalises signatures as Qt 5 does', () => {
  const lines = readLines<{ text: string; normalized: string }>('recorded/signatures.jsonl');
  expect(lines.map((line) => normalizeSignature(line.text))).toEqual(lines.map((line) => line.normalized));
});

describe('transactions and statuses', () => {
  type Step = [operation: string, result: unknown, status: number, pos: number];
  const scripts = readLines<{ hex: string; steps: Step[] }>('recorded/transactions.jsonl');
  const operations: Partial<Record<string, (stream: QDataStream) => unknown>> = {
    start: (stream) => stream.startTransaction(),
    commit: (stream) => stream.commitTransaction(),
    rollback: (stream) => stream.rollbackTransaction(),
    abort: (stream) => stream.abortTransaction(),
    reset: (stream) => stream.resetStatus(),
    skip: (stream) => stream.skipRawData(3),
    'QList<int>': (stream) => stream.read('QList<int>').length,
  };
  const sources = {
    bytes: (bytes: Buffer) => bytes,
    'a QBuffer': (bytes: Buffer) => {
      const buffer = new QBuffer(bytes);
      buffer.open(QIODevice.ReadOnly);
      return buffer;
    },
    'a sequential device': (bytes: Buffer) => {
      const pipe = new Pipe();
      pipe.feed(bytes);
      return pipe;
    },
  };

  it.each(Object.entries(sources))('follow Qt step by step over %s', (_, open) => {
    qInstallMessageHandler(() => undefined);
    for (const { hex, steps } of scripts) {
      const bytes = Buffer.from(hex, 'hex');
      const source = open(bytes);
      const stream = new QDataStream(source);
      const actual = steps.map(([operation, , , pos]) => {
        const run = operations[operation] ?? (() => stream.read(operation));
        const result = run(stream) ?? null;
        const known = source instanceof QIODevice ? bytes.length - source.bytesAvailable() : pos;
        return [operation, result, stream.status(), known];
      });
      expect(actual, hex).toEqual(steps);
      expect(stream.device()?.bytesAvailable()).toBe(bytes.length - (steps.at(-1)?.[3] ?? 0));
    }
  });
});
