import { inspect } from 'node:util';
import { checkInteger } from '../../core/checks.js';

export const MSECS_PER_DAY = 86_400_000;
export const EPOCH_JULIAN_DAY = 2_440_588;
/** The days that Qt allows, whose years fit 32 bits. */
const FIRST_DAY = -784_350_574_879;
const LAST_DAY = 784_354_017_364;
/** The calendar repeats every 400 years, which lets `Date` do the work for years beyond its own range. */
const DAYS_PER_CYCLE = 146_097;
const YEARS_PER_CYCLE = 400;

const kDay = Symbol('julianDay');
const kMsecs = Symbol('msecs');

function checkIntegers(values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) checkInteger(name, value, Number.MIN_SAFE_INTEGER);
}

export function pad(value: number, digits = 2): string {
  return String(value).padStart(digits, '0');
}

function toJulianDay(year: number, month: number, day: number): number {
  const astronomical = year < 0 ? year + 1 : year;
  const cycles = Math.floor((astronomical - 2000) / YEARS_PER_CYCLE);
  const date = new Date(Date.UTC(astronomical - cycles * YEARS_PER_CYCLE, month - 1, day));
  if (year === 0 || date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return NaN;
  return date.getTime() / MSECS_PER_DAY + EPOCH_JULIAN_DAY + cycles * DAYS_PER_CYCLE;
}

function inRange(julianDay: number): number | null {
  return julianDay >= FIRST_DAY && julianDay <= LAST_DAY ? julianDay : null;
}

/** An immutable day of the Gregorian calendar. As in Qt, there is no year 0, and a day that does not exist is null. */
export class QDate {
  /** @internal */
  [kDay]: number | null = null;

  /** The null date. */
  constructor();
  /** Months and days count from 1. */
  constructor(year: number, month: number, day: number);
  constructor(...parts: [] | [number, number, number]) {
    if (parts.length === 0) return;
    const [year, month, day] = parts;
    checkIntegers({ year, month, day });
    this[kDay] = inRange(toJulianDay(year, month, day));
  }

  /** The date of a Julian day. 1970-01-01 is day 2440588. */
  static fromJulianDay(julianDay: number): QDate {
    checkInteger('julianDay', julianDay, -Infinity, Infinity);
    const date = new QDate();
    date[kDay] = inRange(julianDay);
    return date;
  }

  /** Whether this is no date. */
  isNull(): boolean {
    return this[kDay] === null;
  }

  /** The opposite of `isNull()`. */
  isValid(): boolean {
    return !this.isNull();
  }

  /** The Julian day; -2^63 if null, as in Qt. */
  toJulianDay(): number {
    return this[kDay] ?? -(2 ** 63);
  }

  /** The year, which is negative before the common era; 0 if null. */
  year(): number {
    return this.#parts()[0];
  }

  /** From 1 to 12; 0 if null. */
  month(): number {
    return this.#parts()[1];
  }

  /** From 1 to 31; 0 if null. */
  day(): number {
    return this.#parts()[2];
  }

  /** Whether the other is the same day, or both are null. */
  equals(other: QDate): boolean {
    return other instanceof QDate && this[kDay] === other[kDay];
  }

  /** Such as `2024-02-29`; empty if null. */
  toString(): string {
    if (this.isNull()) return '';
    const [year, month, day] = this.#parts();
    return `${year < 0 ? '-' : ''}${pad(Math.abs(year), 4)}-${pad(month)}-${pad(day)}`;
  }

  /** `toString()`, or null. */
  toJSON(): string | null {
    return this.toString() || null;
  }

  /** @internal */
  [inspect.custom](): string {
    return `QDate(${this.toString() || 'null'})`;
  }

  #parts(): [year: number, month: number, day: number] {
    if (this[kDay] === null) return [0, 0, 0];
    const days = this[kDay] - EPOCH_JULIAN_DAY;
    const cycles = Math.floor(days / DAYS_PER_CYCLE);
    const date = new Date((days - cycles * DAYS_PER_CYCLE) * MSECS_PER_DAY);
    const year = date.getUTCFullYear() + cycles * YEARS_PER_CYCLE;
    return [year > 0 ? year : year - 1, date.getUTCMonth() + 1, date.getUTCDate()];
  }
}

/** An immutable time of day, to the millisecond. As in Qt, a time that does not exist is null. */
export class QTime {
  /** @internal */
  [kMsecs]: number | null = null;

  /** The null time. */
  constructor();
  /** On the 24-hour clock. */
  constructor(hour: number, minute: number, second?: number, msec?: number);
  constructor(...parts: [] | [number, number, number?, number?]) {
    if (parts.length === 0) return;
    const [hour, minute, second = 0, msec = 0] = parts;
    checkIntegers({ hour, minute, second, msec });
    if (Math.min(hour, minute, second, msec) < 0 || hour > 23 || minute > 59 || second > 59 || msec > 999) return;
    this[kMsecs] = ((hour * 60 + minute) * 60 + second) * 1000 + msec;
  }

  /** The time that many milliseconds after midnight. */
  static fromMSecsSinceStartOfDay(msecs: number): QTime {
    checkInteger('msecs', msecs, Number.MIN_SAFE_INTEGER);
    const time = new QTime();
    if (msecs >= 0 && msecs < MSECS_PER_DAY) time[kMsecs] = msecs;
    return time;
  }

  /** Whether this is no time. */
  isNull(): boolean {
    return this[kMsecs] === null;
  }

  /** The opposite of `isNull()`. */
  isValid(): boolean {
    return !this.isNull();
  }

  /** Milliseconds since midnight; 0 if null. */
  msecsSinceStartOfDay(): number {
    return this[kMsecs] ?? 0;
  }

  /** From 0 to 23; -1 if null. */
  hour(): number {
    return this.#part(3_600_000, 24);
  }

  /** From 0 to 59; -1 if null. */
  minute(): number {
    return this.#part(60_000, 60);
  }

  /** From 0 to 59; -1 if null. */
  second(): number {
    return this.#part(1000, 60);
  }

  /** From 0 to 999; -1 if null. */
  msec(): number {
    return this.#part(1, 1000);
  }

  /** Whether the other is the same time, or both are null. */
  equals(other: QTime): boolean {
    return other instanceof QTime && this[kMsecs] === other[kMsecs];
  }

  /** Such as `13:45:30.250`; empty if null. */
  toString(): string {
    if (this.isNull()) return '';
    return `${pad(this.hour())}:${pad(this.minute())}:${pad(this.second())}.${pad(this.msec(), 3)}`;
  }

  /** `toString()`, or null. */
  toJSON(): string | null {
    return this.toString() || null;
  }

  /** @internal */
  [inspect.custom](): string {
    return `QTime(${this.toString() || 'null'})`;
  }

  #part(unit: number, count: number): number {
    return this[kMsecs] === null ? -1 : Math.floor(this[kMsecs] / unit) % count;
  }
}
