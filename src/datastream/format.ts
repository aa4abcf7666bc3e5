/** The state of a stream. */
export enum Status {
  /** Nothing has failed. */
  Ok = 0,
  /** There were too few bytes for the value. On a socket, the rest may still come. */
  ReadPastEnd = 1,
  /** The bytes are not what Qt would write, name an unknown type, or are nested too deeply. */
  ReadCorruptData = 2,
  /** The device did not take the bytes. */
  WriteFailed = 3,
  /** A size is impossible, or the value would take more memory than `allocationLimit()`. */
  SizeLimitExceeded = 4,
}

/** The order of the bytes of every number, UTF-16 units included. */
export enum ByteOrder {
  /** The most significant byte comes first. */
  BigEndian = 0,
  /** The least significant byte comes first. */
  LittleEndian = 1,
}

/** The width of both `float` and `double`, from version 12. */
export enum FloatingPointPrecision {
  /** Both `float` and `double` take 4 bytes. */
  SinglePrecision = 0,
  /** Both `float` and `double` take 8 bytes. */
  DoublePrecision = 1,
}

/** The settings that decide a value's bytes. */
export interface Format {
  readonly version: number;
  readonly littleEndian: boolean;
  readonly singlePrecision: boolean;
}

// The versions at which a layout changed.
export const QT_4_0 = 7;
export const QT_4_2 = 8;
export const QT_4_3 = 9;
export const QT_4_4 = 10;
export const QT_4_5 = 11;
export const QT_4_6 = 12;
export const QT_5_0 = 13;
export const QT_5_2 = 15;
export const QT_5_4 = 16;
export const QT_5_6 = 17;
export const QT_5_12 = 18;
export const QT_5_13 = 19;
export const QT_6_0 = 20;
export const QT_6_6 = 21;
export const QT_6_7 = 22;
export const NEWEST_VERSION = 24;

/** One version for each layout that a peer may be using, the likeliest first. Those after 22 share its layout. */
export const LIKELY_VERSIONS: readonly number[] = [19, 20, 22, 21, 18, 17, 16, 15, 12, 11, 10, 9, 8, 14, 13, 7];

export const NULL_SIZE = 0xffffffff;
/** From version 22, announces a 64-bit size. */
export const EXTENDED_SIZE = 0xfffffffe;

/** How many containers and user types may lie inside one another. */
export const MAX_DEPTH = 256;
export const TOO_DEEP = `Values are nested more than ${MAX_DEPTH} deep`;
export const DEFAULT_ALLOCATION_LIMIT = 256 * 1024 * 1024;

/** Qt's default settings at a version. */
export function formatOf(version: number): Format {
  return { version, littleEndian: false, singlePrecision: false };
}

export const DEFAULT_FORMAT = formatOf(QT_6_0);

export function isSameFormat(a: Format, b: Format): boolean {
  return a.version === b.version && a.littleEndian === b.littleEndian && a.singlePrecision === b.singlePrecision;
}
