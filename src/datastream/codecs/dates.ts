import { types } from 'node:util';
import { NULL_SIZE, QT_5_0, QT_5_2 } from '../format.js';
import type { Reader } from '../reader.js';
import { QDate, QTime } from '../values/qdate.js';
import {
  dateTimeOn,
  kClock,
  LOCAL_CLOCK,
  offsetClock,
  QDateTime,
  TimeSpec,
  UTC_CLOCK,
  type Clock,
} from '../values/qdatetime.js';
import { isNewZone, zoneRule } from '../values/time-zones.js';
import type { Writer } from '../writer.js';
import { compareNatively, defineLeaf, OBJECT_COST, wrongType, type Codec } from './codec.js';
import { stringCodec } from './text.js';

const NO_DATE = new QDate();
const NO_TIME = new QTime();
const NULL_DAY = -(2n ** 63n);
const NO_DATE_TIME = new QDateTime();
/** Stands in the place of a zone id, before the description of a zone with a fixed offset. */
const FIXED_ZONE = 'OffsetFromUtc';
/** Charged for each zone that has to be set up, so that a peer cannot make up names without end. */
const NEW_ZONE_COST = 64 * 1024;
/** The codes of versions 7 to 12 and 14, by TimeSpec. */
const OLD_CODES = [-1, 2, 3, 4] as const;
const SPECS = [TimeSpec.LocalTime, TimeSpec.UTC, TimeSpec.OffsetFromUTC, TimeSpec.TimeZone];

function readDate(reader: Reader): QDate {
  const day = reader.format.version < QT_5_0 ? reader.uint32() || NULL_DAY : reader.int64();
  if (reader.failed() || day === NULL_DAY) return NO_DATE;
  const date = QDate.fromJulianDay(Number(day));
  return date.isNull() ? reader.lossy(date) : date;
}

function writeDate(writer: Writer, date: QDate): void {
  const day = date.toJulianDay();
  if (writer.format.version >= QT_5_0) writer.int64(BigInt(day));
  else if (date.isNull()) writer.int32(0);
  else if (day > 0 && day <= 0xffffffff) writer.int32(day);
  else throw new RangeError(`The date ${date.toString()} needs stream version ${QT_5_0}`);
}

function readTime(reader: Reader): QTime {
  const msecs = reader.uint32();
  if (reader.failed() || msecs === NULL_SIZE) return NO_TIME;
  const time = QTime.fromMSecsSinceStartOfDay(msecs);
  return time.isNull() ? reader.lossy(time) : time;
}

function writeTime(writer: Writer, time: QTime): void {
  writer.int32(time.isNull() ? NULL_SIZE : time.msecsSinceStartOfDay());
}

function readZone(reader: Reader): Clock {
  const text = (): string => reader.part(stringCodec);
  reader.allocate(4 * OBJECT_COST);
  const id = text();
  if (id !== FIXED_ZONE && !reader.failed() && isNewZone(id) && reader.allocate(NEW_ZONE_COST)) zoneRule(id);
  if (id !== FIXED_ZONE) return { spec: TimeSpec.TimeZone, offset: null, zoneId: id, fixedZone: null };
  return {
    spec: TimeSpec.TimeZone,
    zoneId: text(),
    offset: reader.int32(),
    fixedZone: { name: text(), abbreviation: text(), territory: reader.int32(), comment: text() },
  };
}

function writeZone(writer: Writer, { zoneId, offset, fixedZone }: Clock): void {
  if (fixedZone) writer.string(FIXED_ZONE);
  writer.string(zoneId);
  if (!fixedZone) return;
  writer.int32(offset ?? 0);
  writer.string(fixedZone.name);
  writer.string(fixedZone.abbreviation);
  writer.int32(fixedZone.territory);
  writer.string(fixedZone.comment);
}

/** Before version 15 offsets and zones are lost; like Qt, this takes the first as UTC and the second as local. */
function readClock(reader: Reader): Clock {
  const { version } = reader.format;
  const code = reader.int8();
  if (version === QT_5_0) {
    reader.isLossy = true;
  } else if (version < QT_5_2) {
    if (code !== -1 && code !== 2) reader.isLossy = true;
    return code === 2 || code === 3 ? UTC_CLOCK : LOCAL_CLOCK;
  }
  switch (SPECS[code]) {
    case TimeSpec.LocalTime:
      return LOCAL_CLOCK;
    case TimeSpec.UTC:
      return UTC_CLOCK;
    case TimeSpec.OffsetFromUTC:
      return version === QT_5_0 ? UTC_CLOCK : offsetClock(reader.int32() || reader.lossy(0));
    case TimeSpec.TimeZone:
      return version === QT_5_0 ? LOCAL_CLOCK : readZone(reader);
    default:
      reader.corrupt(`A QDateTime has the unknown time spec ${code}`, 1);
      return LOCAL_CLOCK;
  }
}

/** The same instant on another clock, unless it has none or lies beyond exact arithmetic. */
function convert(value: QDateTime, zone: 'utc' | 'local'): QDateTime | null {
  const msecs = value.toMSecsSinceEpoch();
  return Number.isSafeInteger(msecs) ? QDateTime.fromMSecsSinceEpoch(msecs, zone) : null;
}

function readDateTime(reader: Reader): QDateTime {
  const date = readDate(reader);
  const time = readTime(reader);
  const clock = readClock(reader);
  if (reader.failed()) return NO_DATE_TIME;
  if (time.isNull() && date.isValid()) reader.isLossy = true;
  const isConverted = reader.format.version === QT_5_0 && clock === LOCAL_CLOCK;
  return (isConverted ? convert(dateTimeOn(UTC_CLOCK, date, time), 'local') : null) ?? dateTimeOn(clock, date, time);
}

function writeDateTime(writer: Writer, value: QDateTime): void {
  const { version } = writer.format;
  const clock = value[kClock];
  const shown = version === QT_5_0 ? (convert(value, 'utc') ?? value) : value;
  writeDate(writer, shown.date());
  writeTime(writer, shown.time());
  writer.int8(version >= QT_5_2 || version === QT_5_0 ? clock.spec : OLD_CODES[clock.spec]);
  if (version < QT_5_2) return;
  if (clock.spec === TimeSpec.OffsetFromUTC) writer.int32(clock.offset ?? 0);
  else if (clock.spec === TimeSpec.TimeZone) writeZone(writer, clock);
}

function instantOf(value: QDateTime): number {
  const msecs = value.toMSecsSinceEpoch();
  return Number.isNaN(msecs) ? -Infinity : msecs;
}

export const dateCodecs: readonly Codec[] = [
  defineLeaf<QDate>({
    name: 'QDate',
    minSize: 4,
    cost: OBJECT_COST,
    empty: NO_DATE,
    accept(value) {
      if (value !== null && !(value instanceof QDate)) throw wrongType('QDate', 'a QDate or null', value);
      return value ?? NO_DATE;
    },
    read: readDate,
    write: writeDate,
    compare: (a, b) => a.toJulianDay() - b.toJulianDay(),
  }),
  defineLeaf<QTime>({
    name: 'QTime',
    minSize: 4,
    cost: OBJECT_COST,
    empty: NO_TIME,
    accept(value) {
      if (value !== null && !(value instanceof QTime)) throw wrongType('QTime', 'a QTime or null', value);
      return value ?? NO_TIME;
    },
    read: readTime,
    write: writeTime,
    compare: (a, b) => Number(a.isValid()) - Number(b.isValid()) || a.msecsSinceStartOfDay() - b.msecsSinceStartOfDay(),
  }),
  defineLeaf<QDateTime>({
    name: 'QDateTime',
    minSize: 9,
    cost: 5 * OBJECT_COST,
    empty: NO_DATE_TIME,
    accept(value) {
      if (value === null || value instanceof QDateTime) return value ?? NO_DATE_TIME;
      if (types.isDate(value)) return QDateTime.fromDate(value);
      throw wrongType('QDateTime', 'a QDateTime, a Date or null', value);
    },
    read: readDateTime,
    write: writeDateTime,
    compare: (a, b) => compareNatively(instantOf(a), instantOf(b)),
  }),
];
