// Dumps with an offset before each line, and perhaps a column of text after it: xxd, hexdump -C, od, Wireshark.
import { excerpt } from './position.js';

/** One line that starts with an offset. */
interface Row {
  readonly offset: string;
  /** Null if the rest of the line is neither bytes, nor bytes and their text. */
  readonly bytes: Buffer | null;
  /** Whether a colon, a column of text or Wireshark's spacing shows that the first word is no data. */
  readonly isMarked: boolean;
  readonly hasWideGroups: boolean;
}

interface Line {
  readonly number: number;
  readonly text: string;
  readonly row: Row | null;
}

const ROW = /^(?:0x)?([\da-f]{4,16})(:?)(?:(\s+)(.*))?$/i;
const GROUP = /(?:[\da-f]{2})+(?:\s+|$)/giy;
/** No tool puts more on a line beside its text. */
const WIDEST_ROW = 256;
const MOST_REPEATED = 256 * 1024 * 1024;

/** Whether `column` is how a dump shows `bytes`. Tools differ in their spaces and in what stands for the unprintable. */
function isTextOf(bytes: Buffer, column: string): boolean {
  const shown = column.replace(/\s/g, '');
  const matches = (text: string, spaceIsShown: boolean): boolean => {
    const kept = [...bytes].filter((byte) => spaceIsShown || byte !== 0x20);
    const isShownAs = (byte: number, char: string): boolean =>
      byte > 0x20 && byte < 0x7f ? char.charCodeAt(0) === byte : char === '.' || char > '~';
    return kept.length === text.length && kept.every((byte, index) => isShownAs(byte, text.charAt(index)));
  };
  const texts = /^(\|.*\||>.*<)$/.test(shown) ? [shown.slice(1, -1), shown] : [shown];
  return texts.some((text) => matches(text, false) || matches(text, true));
}

function parseRow(text: string): Row | null {
  const [, offset, colon, gap = '', rest = ''] = ROW.exec(text) ?? [];
  if (offset === undefined) return null;
  const groups = Array.from(rest.matchAll(GROUP), ([group]) => group);
  const bytesOf = (some: string[]): Buffer => Buffer.from(some.join('').replace(/\s/g, ''), 'hex');
  const row = (some: string[], isMarked: boolean): Row => {
    return { offset, bytes: bytesOf(some), isMarked, hasWideGroups: some.some((group) => group.trim().length > 2) };
  };
  // The text may itself look like hex, so the bytes end where what follows is their text.
  for (let count = groups.length <= WIDEST_ROW ? groups.length : 0; count > 0; count--) {
    const some = groups.slice(0, count);
    const column = rest.slice(some.join('').length);
    if (column !== '' && isTextOf(bytesOf(some), column)) return row(some, true);
  }
  const whole = row(groups, gap !== '' && (colon !== '' || (offset.length === 4 && gap === '   ')));
  // After words, a wide gap starts a column of text, even one that does not match them.
  const isAllHex = groups.join('') === rest && !(colon !== '' && whole.hasWideGroups && rest.includes('  '));
  return isAllHex ? whole : { ...whole, bytes: null };
}

function fault({ number }: Line, reason: string): Error {
  return new Error(`Line ${number}: ${reason}`);
}

/** Joins the rows, and checks that each starts where the one before ended. A `*` stands for repeats of a row. */
function assemble(lines: Line[], radix: number): Buffer | Error {
  const parts: Buffer[] = [];
  let next: number | undefined;
  let star: Line | undefined;
  let repeated = 0;
  for (const line of lines) {
    const { row, text } = line;
    const before = parts.at(-1);
    if (text === '*' && before?.length) {
      star = line;
      continue;
    }
    if (!row) return fault(line, `${excerpt(text)} does not start with an offset, as the other lines do`);
    if (!row.bytes) return fault(line, `${excerpt(text)} is neither hex, nor hex beside the same bytes as text`);
    const offset = parseInt(row.offset, radix);
    const missing = offset - (next ?? offset);
    if (star && before && missing > 0 && missing % before.length === 0) {
      if ((repeated += missing) > MOST_REPEATED) return fault(star, `The repeats exceed ${MOST_REPEATED} bytes`);
      parts.push(Buffer.alloc(missing, before));
    } else if (missing !== 0) {
      const expected = next?.toString(radix) ?? '';
      return fault(line, `The offset is ${row.offset}, not ${expected}: lines are missing, or two dumps are mixed`);
    }
    parts.push(row.bytes);
    next = offset + row.bytes.length;
    star = undefined;
  }
  return star ? fault(star, 'No offset follows to tell how many lines * stands for') : Buffer.concat(parts);
}

/** Null if the text is no dump. Throws for a damaged one, and if the first word could be either an offset or data. */
export function parseDump(text: string): Buffer | null {
  const lines = text
    .split('\n')
    .map((line, index) => ({ number: index + 1, text: line.trim() }))
    .filter((line) => line.text !== '' && !line.text.startsWith('#'))
    .map((line) => ({ ...line, row: parseRow(line.text) }));
  const [first] = lines;
  if (!first?.row || first.row.bytes?.length === 0) return null;
  const { offset, isMarked, hasWideGroups } = first.row;

  // od counts in octal, with seven digits.
  const inHex = assemble(lines, 16);
  const result = inHex instanceof Error && /^[0-7]{7}$/.test(offset) ? assemble(lines, 8) : inHex;
  const countsUp = lines.length > 1 && !(result instanceof Error);
  const isAligned = ({ row }: Line): boolean => row === null || (row.offset.endsWith('0') && !row.hasWideGroups);
  const isCertain = isMarked || countsUp || (offset.length === 7 && first.row.bytes !== null);
  if (!isCertain && (first.row.bytes === null || !lines.every(isAligned))) return null;
  if (hasWideGroups && !isMarked) {
    throw fault(first, 'This dump shows words, whose bytes may be swapped: make it with hexdump -C or xxd');
  }
  if (!isCertain && lines.length === 1) {
    const advice = 'put a colon after an offset, or no space after data';
    throw fault(first, `${excerpt(offset)} could be an offset or data: ${advice}`);
  }
  if (result instanceof Error) throw result;
  return result;
}
