// Stream versions, in the groups that bytes can tell apart.
import { NEWEST_VERSION, QT_4_0 } from '../datastream/wire.js';

/** The versions at which a layout changed. */
const FIRST_VERSIONS = [QT_4_0, 8, 12, 13, 14, 15, 20, 22];

/** One version for each layout, the likeliest first. */
export const LIKELY_VERSIONS: readonly number[] = [19, 20, 22, 12, 11, 14, 13, 7];

const QT_RELEASES = new Map([
  [7, ['4.0', '4.1']],
  [8, ['4.2', '4.5']],
  [12, ['4.6', '4.9']],
  [13, ['5.0', '5.0']],
  [14, ['5.1', '5.1']],
  [15, ['5.2', '5.15']],
  [20, ['6.0', '6.6']],
  [22, ['6.7', 'later']],
]);

function span(first: string | number = '', last: string | number = ''): string {
  return first === last ? String(first) : `${first} ${last === 'later' ? 'and' : 'to'} ${last}`;
}

/** All that share a layout with one of `versions`, as in `stream version 8 to 12 (Qt 4.2 to 4.9)`. */
export function describeVersions(versions: readonly number[]): string {
  const runs: { first: number; lastLayout: number; last: number }[] = [];
  for (const [index, first] of FIRST_VERSIONS.entries()) {
    const last = (FIRST_VERSIONS[index + 1] ?? NEWEST_VERSION + 1) - 1;
    if (!versions.some((version) => version >= first && version <= last)) continue;
    const before = runs.at(-1);
    if (before?.last === first - 1) Object.assign(before, { lastLayout: first, last });
    else runs.push({ first, lastLayout: first, last });
  }
  const texts = runs.map(({ first, lastLayout, last }) => {
    return `${span(first, last)} (Qt ${span(QT_RELEASES.get(first)?.[0], QT_RELEASES.get(lastLayout)?.[1])})`;
  });
  return `stream version ${texts.join(' or ')}`;
}

/** The warning that the bytes alone do not settle the values. */
export function describeDoubt(used: number, rivals: readonly number[]): string {
  return `Read at stream version ${used}, but ${describeVersions(rivals)} fits and gives other values: choose with --stream-version`;
}
