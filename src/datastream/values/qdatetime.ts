import { inspect, types } from 'node:util';
import { checkInteger, describe, MAX_INT32 } from '../../core/checks.js';
import { EPOCH_JULIAN_DAY, MSECS_PER_DAY, pad, QDate, QTime } from './qdate.js';
import { localOffset, offsetAtWallClock, parseOffset, zoneRule, type OffsetRule } from './time-zones.js';

/** The kind of time zone that a QDateTime has. These are the numbers of `Qt::TimeSpec`. */
export enum TimeSpec {
  /** The time of this machine's own zone. */
  LocalTime = 0,
  /** Universal time. */
  UTC = 1,
  /** A fixed number of seconds east of UTC. */
  OffsetFromUTC = 2,
  /** The time of a named zone, such as `Europe/Berlin`. */
  TimeZone = 3,
}

/** `'local'`, `'utc'`, seconds east of UTC, or a zone id such as `'Europe/Berlin'` or `'UTC+05:30'`. */
export type TimeZoneLike = string | number;

/** What Qt streams along with the id of a zone that has a fixed offset. */
export interface FixedZone {
  readonly name: string;
  readonly abbreviation: string;
  readonly territory: number;
  readonly comment: string;
}

export interface Clock {
  readonly spec: TimeSpec;
  /** Null where it depends on the date. */
  readonly offset: number | null;
  readonly zoneId: string;
  readonly fixedZone: FixedZone | null;
}

export const LOCAL_CLOCK: Clock = { spec: TimeSpec.LocalTime, offset: null, zoneId: '', fixedZone: null };
export const UTC_CLOCK: Clock = { spec: TimeSpec.UTC, offset: 0, zoneId: '', fixedZone: null };

/** @internal */
export const kClock = Symbol('clock');
const kDate = Symbol('date');
const kTime = Symbol('time');
const NO_DATE = new QDate();
const NO_TIME = new QTime();
const MIDNIGHT = new QTime(0, 0);

export function offsetClock(offset: number): Clock {
  return offset === 0 ? UTC_CLOCK : { spec: TimeSpec.OffsetFromUTC, offset, zoneId: '', fixedZone: null };
}

function toClock(zone: TimeZoneLike): Clock {
  if (zone === 'local') return LOCAL_CLOCK;
  if (zone === 'utc') return UTC_CLOCK;
  if (typeof zone !== 'string') {
    checkInteger('The offset from UTC', zone, -MAX_INT32, MAX_INT32);
    return offsetClock(zone);
  }
  if (Number.isNaN(zoneRule(zone)(0))) throw new RangeError(`Unknown time zone ${describe(zone)}`);
  const offset = parseOffset(zone);
  if (Number.isNaN(offset)) return { spec: TimeSpec.TimeZone, offset: null, zoneId: zone, fixedZone: null };
  const fixedZone = { name: zone, abbreviation: zone, territory: 0, comment: zone };
  return { spec: TimeSpec.TimeZone, offset, zoneId: zone, fixedZone };
}

function ruleOf(clock: Clock): OffsetRule {
  return clock.spec === TimeSpec.LocalTime ? localOffset : zoneRule(clock.zoneId);
}

function offsetText(offset: number): string {
  const size = Math.abs(offset);
  const seconds = size % 60 === 0 ? '' : `:${pad(size % 60)}`;
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 3600))}:${pad(Math.floor(size / 60) % 60)}${seconds}`;
}

/** An immutable date and time: in local time, in UTC, at a fixed offset from UTC, or in a named time zone. */
export class QDateTime {
  static readonly TimeSpec = TimeSpec;
  static readonly LocalTime = TimeSpec.LocalTime;
  static readonly UTC = TimeSpec.UTC;
  static readonly OffsetFromUTC = TimeSpec.OffsetFromUTC;
  static readonly TimeZone = TimeSpec.TimeZone;

  /** @internal */
  [kDate]: QDate;
  /** @internal */
  [kTime]: QTime;
  /** @internal */
  [kClock]: Clock;
  /** Looked up once. If this was made from an instant it is known from the start, which tells the two passes of a repeated hour apart. */
  #offset: number | null = null;

  /**
   * Makes one from a date and a time of day in `zone`. Without arguments it is null. Without a time it is at midnight.
   */
  constructor(date: QDate = NO_DATE, time: QTime = NO_TIME, zone: TimeZoneLike = 'local') {
    if (!(date instanceof QDate)) throw new TypeError(`date must be a QDate, not ${describe(date)}`);
    if (!(time instanceof QTime)) throw new TypeError(`time must be a QTime, not ${describe(time)}`);
    this[kDate] = date;
    this[kTime] = time.isNull() && date.isValid() ? MIDNIGHT : time;
    this[kClock] = toClock(zone);
  }

  /** The instant `msecs` after the start of 1970 in UTC, expressed in `zone`. */
  static fromMSecsSinceEpoch(msecs: number, zone: TimeZoneLike = 'local'): QDateTime {
    checkInteger('msecs', msecs, -(2 ** 63), 2 ** 63);
    const clock = toClock(zone);
    const offset = clock.offset ?? ruleOf(clock)(msecs);
    const wall = msecs + offset * 1000;
    const time = ((wall % MSECS_PER_DAY) + MSECS_PER_DAY) % MSECS_PER_DAY;
    const date = QDate.fromJulianDay(Math.round((wall - time) / MSECS_PER_DAY) + EPOCH_JULIAN_DAY);
    const result = dateTimeOn(clock, date, QTime.fromMSecsSinceStartOfDay(time));
    result.#offset = offset;
    return result;
  }

  /** The instant of a Date, in UTC by default. An invalid Date gives a null QDateTime. */
  static fromDate(date: Date, zone: TimeZoneLike = 'utc'): QDateTime {
    if (!types.isDate(date)) throw new TypeError(`date must be a Date, not ${describe(date)}`);
    return Number.isNaN(date.getTime()) ? new QDateTime() : QDateTime.fromMSecsSinceEpoch(date.getTime(), zone);
  }

  /** Now, in local time. */
  static currentDateTime(): QDateTime {
    return QDateTime.fromMSecsSinceEpoch(Date.now());
  }

  /** Now, in UTC. */
  static currentDateTimeUtc(): QDateTime {
    return QDateTime.fromMSecsSinceEpoch(Date.now(), 'utc');
  }

  /** The date, in its own time zone. */
  date(): QDate {
    return this[kDate];
  }

  /** The time of day, in its own time zone. */
  time(): QTime {
    return this[kTime];
  }

  /** Whether it is in local time, in UTC, at a fixed offset or in a named time zone. */
  timeSpec(): TimeSpec {
    return this[kClock].spec;
  }

  /** The id of its zone if `timeSpec()` is `TimeZone`; otherwise empty. */
  timeZoneId(): string {
    return this[kClock].zoneId;
  }

  /** Seconds east of UTC; NaN if it is not valid. */
  offsetFromUtc(): number {
    if (this[kDate].isNull()) return NaN;
    return this[kClock].offset ?? (this.#offset ??= offsetAtWallClock(ruleOf(this[kClock]), this.#wallMsecs()));
  }

  /** Whether it has neither a date nor a time. */
  isNull(): boolean {
    return this[kDate].isNull() && this[kTime].isNull();
  }

  /** False without a date, in an unknown zone, and for a time that a daylight-saving change skips. */
  isValid(): boolean {
    return !Number.isNaN(this.offsetFromUtc());
  }

  /** Milliseconds since 1970 began in UTC; NaN if it is not valid. */
  toMSecsSinceEpoch(): number {
    return this.#wallMsecs() - this.offsetFromUtc() * 1000;
  }

  /** Whether `other` is the same instant, in whatever time zone. As in Qt, any two that are invalid are equal. */
  equals(other: QDateTime): boolean {
    return other instanceof QDateTime && Object.is(this.toMSecsSinceEpoch(), other.toMSecsSinceEpoch());
  }

  /** The same instant as a Date, which is invalid if this is. */
  toDate(): Date {
    return new Date(this.toMSecsSinceEpoch());
  }

  /** ISO 8601 with milliseconds, and with no offset for local time; empty without a date. */
  toString(): string {
    if (this[kDate].isNull()) return '';
    const text = `${this[kDate].toString()}T${this[kTime].toString()}`;
    if (this.timeSpec() === TimeSpec.UTC) return `${text}Z`;
    return this.timeSpec() === TimeSpec.LocalTime || !this.isValid() ? text : text + offsetText(this.offsetFromUtc());
  }

  /** `toString()`, or null. */
  toJSON(): string | null {
    return this.toString() || null;
  }

  /** @internal */
  [inspect.custom](): string {
    if (this[kDate].isNull()) return 'QDateTime(null)';
    const clock = this.timeSpec() === TimeSpec.LocalTime ? 'local' : this.timeZoneId();
    return `QDateTime(${this.toString()}${clock && ` ${clock}`})`;
  }

  #wallMsecs(): number {
    return (this[kDate].toJulianDay() - EPOCH_JULIAN_DAY) * MSECS_PER_DAY + this[kTime].msecsSinceStartOfDay();
  }
}

/** Takes any clock, even that of a zone that Node does not know. */
export function dateTimeOn(clock: Clock, date: QDate, time: QTime): QDateTime {
  const result = new QDateTime(date, time);
  result[kClock] = clock;
  return result;
}
