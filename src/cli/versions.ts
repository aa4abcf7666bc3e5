// Stream versions, in words.
import { NEWEST_VERSION, QT_4_0 } from '../datastream/wire.js';

/** The first and last Qt release of each version from 7 on. Later versions share the layout of the last. */
const RELEASES = '4.0-4.1 4.2 4.3 4.4 4.5 4.6-4.9 5.0 5.1 5.2-5.3 5.4-5.5 5.6-5.11 5.12 5.13-5.15 6.0-6.5 6.6 6.7-later'
  .split(' ')
  .map((range) => range.split('-'));
const LAST_LAYOUT = QT_4_0 + RELEASES.length - 1;

function span(first: string | number = '', last: string | number = ''): string {
  return first === last ? String(first) : `${first} ${last === 'later' ? 'and' : 'to'} ${last}`;
}

/** As in `stream version 8 to 12 (Qt 4.2 to 4.9)`. */
export function describeVersions(versions: readonly number[]): string {
  const firsts = versions.filter((version) => !versions.includes(version - 1)).sort((a, b) => a - b);
  const texts = firsts.map((first) => {
    let last = first;
    while (versions.includes(last + 1)) last++;
    const releases = span(RELEASES[first - QT_4_0]?.[0], RELEASES[last - QT_4_0]?.at(-1));
    return `${span(first, last === LAST_LAYOUT ? NEWEST_VERSION : last)} (Qt ${releases})`;
  });
  return `stream version ${texts.join(' or ')}`;
}

/** The warning that the bytes alone do not settle the values. */
export function describeDoubt(used: number, rivals: readonly number[]): string {
  return `Read at stream version ${used}, but ${describeVersions(rivals)} fits and gives other values: choose with --stream-version`;
}
