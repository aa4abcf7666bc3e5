// Offsets from UTC, in seconds east, taken from Node's own time zone data.
import { MSECS_PER_DAY } from './qdate.js';

/** The offset at an instant; NaN if the zone is unknown. */
export type OffsetRule = (epochMsecs: number) => number;

const MAX_CACHED_ZONES = 128;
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

export function zoneRule(id: string): OffsetRule {
  if (id.length > 64) return () => NaN;
  let rule = rules.get(id);
  if (!rule) {
    if (rules.size >= MAX_CACHED_ZONES) rules.clear();
    rules.set(id, (rule = createRule(id)));
  }
  return rule;
}

/** The offset at a wall-clock time. As in Qt, a repeated time is the later one, and a skipped one has none (NaN). */
export function offsetAtWallClock(rule: OffsetRule, wallMsecs: number): number {
  const candidates = [rule(wallMsecs + MSECS_PER_DAY), rule(wallMsecs - MSECS_PER_DAY)];
  return candidates.find((offset) => !Number.isNaN(offset) && rule(wallMsecs - offset * 1000) === offset) ?? NaN;
}
