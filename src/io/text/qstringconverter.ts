import { checkInteger, checkString, describe } from '../../core/checks.js';

/** A text encoding, with Qt's number. */
export enum Encoding {
  /** UTF-8. */
  Utf8 = 0,
  /** UTF-16, little-endian unless a byte-order mark says otherwise. */
  Utf16 = 1,
  /** UTF-16, little-endian. */
  Utf16LE = 2,
  /** UTF-16, big-endian. */
  Utf16BE = 3,
  /** UTF-32, little-endian unless a byte-order mark says otherwise. */
  Utf32 = 4,
  /** UTF-32, little-endian. */
  Utf32LE = 5,
  /** UTF-32, big-endian. */
  Utf32BE = 6,
  /** ISO 8859-1, with one byte for each character. */
  Latin1 = 7,
  /** The system's encoding, which qtnet takes to be UTF-8. */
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
