import { QDataStream, QDate, QDateTime, qRegisterMetaTypeStreamOperators, QTime, QVariant } from 'qtnet';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { callsTo, wired } from './peers.js';

afterEach(() => vi.restoreAllMocks());

/** Makes the clocks advance by so many milliseconds at each reading. */
function pace(wallStep: (reading: number) => number, cpuStep = wallStep): void {
  let [wall, cpu, wallReadings, cpuReadings] = [0, 0, 0, 0];
  vi.spyOn(process, 'uptime').mockImplementation(() => (wall += wallStep(wallReadings++)) / 1000);
  vi.spyOn(process, 'cpuUsage').mockImplementation(() => ({ user: 1000 * (cpu += cpuStep(cpuReadings++)), system: 0 }));
}

function outcomeOf(value: unknown) {
  const { service, wire, errors } = wired();
  const calls = callsTo(service, 'f');
  wire.feed(Buffer.from(service.serializer().serialize('f', [new QVariant(value)])));
  return { calls: calls.length, errors: errors.map(({ code }) => code), isOpen: service.isClient() };
}

const DELIVERED = { calls: 1, errors: [], isOpen: true };
const DROPPED = { calls: 0, errors: ['FrameTooLarge'], isOpen: false };

qRegisterMetaTypeStreamOperators<Set<number>>('Ids', {
  read: (stream) => stream.read('QSet<int>'),
  write: (stream, ids) => stream.write('QSet<int>', ids),
});

const numbers = Array.from({ length: 10_000 }, (_, i) => i);
const set = new QVariant(numbers, 'QSet<int>');
const days = numbers.slice(0, 500).map((i) => QDate.fromJulianDay(2_450_000 + i));
const times = days.map((day) => new QDateTime(day, new QTime(12, 0), 'Asia/Tokyo'));

describe.each([
  ['a set', set],
  ['a hash', new QVariant(new Map(numbers.map((i) => [i, true])), 'QHash<int,bool>')],
  ['an object', new QVariant(Object.fromEntries(numbers.map((i) => [`k${i}`, true])), 'QHash<QString,bool>')],
  ['a map by zoned times', new QVariant(new Map(times.map((time) => [time, true])), 'QMap<QDateTime,bool>')],
  ['a set that an operator reads', new QVariant(new Set(numbers), 'Ids')],
])('%s', (_, value) => {
  it('closes its connection if its keys take too long, and the next frame starts afresh', () => {
    pace(() => 40);
    expect(outcomeOf(value)).toEqual(DROPPED);
    pace(() => 1);
    expect(outcomeOf(value)).toEqual(DELIVERED);
  });
});

it('counts the sorting of a map whose keys are out of order', () => {
  const { service, wire, errors } = wired();
  callsTo(service, 'f');
  const keys = numbers.slice(0, 1000).map((i) => (i * 617) % 1000);
  const hash = new QVariant(new Map(keys.map((key) => [key, true])), 'QHash<int,bool>');
  const frame = Buffer.from(service.serializer().serialize('f', [hash]));
  pace(() => 40);
  wire.feed(Buffer.from(frame));
  expect(errors).toEqual([]);
  frame.write('QMap ', frame.indexOf('QHash'));
  wire.feed(frame);
  expect(errors.map(({ code }) => code)).toEqual(['FrameTooLarge']);
});

it.each([
  ['one long pause', (reading: number) => (reading === 5 ? 60_000 : 1), undefined],
  ['other processes', () => 1000, () => 1],
  ['other threads', () => 1, () => 1000],
])('does not hold %s against a frame', (_, wallStep, cpuStep) => {
  pace(wallStep, cpuStep);
  expect(outcomeOf(set)).toEqual(DELIVERED);
});

it('leaves a QDataStream without a time limit, also after a refused frame', () => {
  pace(() => 40);
  expect(outcomeOf(set)).toEqual(DROPPED);
  const bytes = new QDataStream().write('QSet<int>', numbers).toBuffer();
  expect(new QDataStream(bytes).read('QSet<int>').size).toBe(numbers.length);
});

it('refuses a small frame with a great many items that take no bytes', () => {
  const nulls = (count: number) => new QVariant(new Array<null>(count).fill(null), 'QList<std::nullptr_t>');
  expect(outcomeOf(nulls(100))).toEqual(DELIVERED);
  expect(outcomeOf(nulls(100_000))).toEqual(DROPPED);
});
