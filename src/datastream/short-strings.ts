// Short UTF-16 strings, which are built faster here than by a call into Node.

/** In UTF-16 units. */
export const SHORT_STRING = 48;
export const SHORT_KEY = 16;
const KEY_SLOTS = 1024;
const WORDS_PER_KEY = SHORT_KEY / 2;

const unitLists = Array.from({ length: SHORT_STRING + 1 }, (_, length) => Array.from({ length }, () => 0));
const keys = Array.from({ length: KEY_SLOTS }, () => '');
/** The wire bytes of each key, as 32-bit words. */
const keyWords = new Int32Array(KEY_SLOTS * WORDS_PER_KEY);
const keyOrders = new Uint8Array(KEY_SLOTS);

export function shortString(view: DataView, start: number, length: number, littleEndian: boolean): string {
  const units = unitLists[length] as number[];
  let i = 0;
  for (; i + 1 < length; i += 2) {
    // Two at a time, since each load is checked. `fromCharCode` takes the low half of a number.
    const pair = view.getInt32(start + 2 * i, littleEndian);
    units[i] = littleEndian ? pair : pair >> 16;
    units[i + 1] = littleEndian ? pair >> 16 : pair;
  }
  if (i < length) units[i] = view.getUint16(start + 2 * i, littleEndian);
  return String.fromCharCode(...units);
}

/**
 * The keys of maps come again and again. Giving the same string each time spares V8 hashing and interning it anew.
 * The table has a fixed size: a key replaces whichever had its slot.
 */
export function shortKey(view: DataView, start: number, length: number, littleEndian: boolean): string {
  if (length < 2) return length === 0 ? '' : String.fromCharCode(view.getUint16(start, littleEndian));
  // The last word overlaps the one before it if the length is odd.
  const last = view.getInt32(start + 2 * length - 4, true);
  const slot = Math.imul(Math.imul(view.getInt32(start, true), 0x9e3779b1) + last + length, 0x85ebca6b) >>> 22;
  const words = slot * WORDS_PER_KEY;
  const others = (length - 1) >> 1;
  const order = littleEndian ? 1 : 0;
  const known = keys[slot] as string;
  let isSame = known.length === length && keyOrders[slot] === order && keyWords[words + others] === last;
  for (let i = 0; isSame && i < others; i++) isSame = keyWords[words + i] === view.getInt32(start + 4 * i, true);
  if (isSame) return known;

  for (let i = 0; i < others; i++) keyWords[words + i] = view.getInt32(start + 4 * i, true);
  keyWords[words + others] = last;
  keyOrders[slot] = order;
  return (keys[slot] = shortString(view, start, length, littleEndian));
}
