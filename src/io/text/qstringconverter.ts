import { checkInteger, checkString, describe } from '../../core/checks.js';

/** A text encoding, with Qt's number. `Utf16` and `Utf32` are little-endian unless a mark says otherwise; `System` is UTF-8. */
export enum Encoding {
  Utf8 = 0,
  Utf16 = 1,
  Utf16LE = 2,
  Utf16BE = 3,
  Utf32 = 4,
  Utf32LE = 5,
  Utf32BE = 6,
  Latin1 = 7,
  System = 8,
}

const NAMES = new Map([
  [Encoding.Utf8, 'UTF-8'],
  [Encoding.Utf16, 'UTF-16'],
  [Encoding.Utf16LE, 'UTF-16LE'],
  [Encoding.Utf16BE, 'UTF-16BE'],
  [Encoding.Utf32, 'UTF-32'],
  [Encoding.Utf32LE, 'UTF-32LE'],
  [Encoding.Utf32BE, 'UTF-32BE'],
  [Encoding.Latin1, 'ISO-8859-1'],
  [Encoding.System, 'Locale'],
]);

function simplify(name: string): string {
  return name.toLowerCase().replace(/[-_\s]/g, '');
}

const BY_NAME = new Map<string, Encoding>([
  ...Array.from(NAMES, ([encoding, name]) => [simplify(name), encoding] as const),
  ['latin1', Encoding.Latin1],
  ['system', Encoding.System],
]);

/** The encodings of QTextStream, spelled as C++ spells them: `QStringConverter.Utf8`. */
export const QStringConverter = {
  Encoding,
  Utf8: Encoding.Utf8,
  Utf16: Encoding.Utf16,
  Utf16LE: Encoding.Utf16LE,
  Utf16BE: Encoding.Utf16BE,
  Utf32: Encoding.Utf32,
  Utf32LE: Encoding.Utf32LE,
  Utf32BE: Encoding.Utf32BE,
  Latin1: Encoding.Latin1,
  System: Encoding.System,

  /** The encoding of a name such as `UTF-16LE` or `latin1`, or null. Case, hyphens and spaces do not count. */
  encodingForName(name: string): Encoding | null {
    checkString('name', name);
    return BY_NAME.get(simplify(name)) ?? null;
  },

  /** The usual name of an encoding. */
  nameForEncoding(encoding: Encoding): string {
    return NAMES.get(toEncoding(encoding)) ?? '';
  },
} as const;

/** Checks an argument that is an encoding or the name of one. */
export function toEncoding(encoding: Encoding | string): Encoding {
  if (typeof encoding !== 'string') {
    checkInteger('encoding', encoding, Encoding.Utf8, Encoding.System);
    return encoding;
  }
  const known = QStringConverter.encodingForName(encoding);
  if (known === null)
    throw new RangeError(`Unknown encoding ${describe(encoding)}; use one of ${[...NAMES.values()].join(', ')}`);
  return known;
}
