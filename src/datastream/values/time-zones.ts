// Offsets from UTC, in seconds east, taken from Node's own time zone data.
import { spend } from '../decode-budget.js';
import { MSECS_PER_DAY } from './qdate.js';

/** The offset at an instant; NaN if the zone is unknown. */
export type OffsetRule = (epochMsecs: number) => number;

/** More than there are zones. */
const MAX_CACHED_ZONES = 1024;
const LONGEST_ID = 64;
/** The work of setting a zone up, and of finding an offset. */
const SETUP_STEPS = 128;
const LOOKUP_STEPS = 16;
/** Instants beyond the range of `Date` take the offset at its ends. */
const LAST_INSTANT = 8.64e15 - 2 * MSECS_PER_DAY;

const rules = new Map<string, OffsetRule>();

function toDate(epochMsecs: number): Date {
  return new Date(Math.max(-LAST_INSTANT, Math.min(epochMsecs, LAST_INSTANT)));
}

/** The offset that a name such as `UTC`, `UTC+05:30` or `GMT-04:56:02` spells out, or NaN. */
export function parseOffset(name: string, prefix = 'UTC'): number {
  const match = /^(UTC|GMT)(?:([+-])(\d\d?)(?::([0-5]\d)(?::([0-5]\d))?)?)?$/.exec(name);
  if (match?.[1] !== prefix) return NaN;
  const [, , sign, hours = 0, minutes = 0, seconds = 0] = match;
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === '-' ? 0 - size : size;
}

export function localOffset(epochMsecs: number): number {
  const date = toDate(epochMsecs);
  // getTimezoneOffset() would drop the seconds of an old local mean time.
  const wall = new Date(0);
  wall.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  wall.setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds(), date.getMilliseconds());
  return (wall.getTime() - date.getTime()) / 1000;
}

function createRule(timeZone: string): OffsetRule {
  const fixed = parseOffset(timeZone);
  if (!Number.isNaN(fixed)) return () => fixed;
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    return (epochMsecs) => parseOffset(format.format(toDate(epochMsecs)).split(' ').at(-1) ?? '', 'GMT');
  } catch {
    return () => NaN;
  }
}

/** Whether `zoneRule` would have to set the zone up, which is slow. */
export function isNewZone(id: string): boolean {
  return id.length <= LONGEST_ID && !rules.has(id);
}

export function zoneRule(id: string): OffsetRule {
  if (isNewZone(id)) {
    spend(SETUP_STEPS);
    if (rules.size >= MAX_CACHED_ZONES) rules.clear();
    rules.set(id, createRule(id));
  }
  return rules.get(id) ?? (() => NaN);
}

/**
 * The offset at a wall-clock time; NaN for one that is skipped. Like Qt, it takes a repeated time as the later one in
 * a named zone. For local time Qt leaves the choice to the C library, and this takes the earlier, as `Date` does.
 */
export function offsetAtWallClock(rule: OffsetRule, wallMsecs: number): number {
  spend(LOOKUP_STEPS);
  const candidates = [rule(wallMsecs + MSECS_PER_DAY), rule(wallMsecs - MSECS_PER_DAY)];
  if (rule === localOffset) candidates.reverse();
  return candidates.find((offset) => !Number.isNaN(offset) && rule(wallMsecs - offset * 1000) === offset) ?? NaN;
}
