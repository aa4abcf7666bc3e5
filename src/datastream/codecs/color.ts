import { refusedAt } from '../field-path.js';
import type { QColor } from '../values/value-types.js';
import { defineLeaf, OBJECT_COST, wrongType } from './codec.js';
import { acceptInteger } from './numbers.js';

const INVALID = 0;
const RGB = 1;
const FULL = 0xffff;

type Words = [alpha: number, first: number, second: number, third: number, fourth: number];

/** A colour as Qt holds it. */
interface Exact {
  readonly spec: number;
  readonly words: Words;
}

/** For the colours that were read and are not 8-bit RGB. An entry counts until the colour's channels are changed. */
const exactColors = new WeakMap<object, Exact>();

/** Red, green and blue from 0 to 1. The hue is in hundredths of a degree, and `FULL` for grey. */
function fromHue(hue: number, brightest: number, chroma: number): number[] {
  return [5, 3, 1].map((shift) => {
    const sector = (shift + hue / 6000) % 6;
    return brightest - chroma * Math.max(0, Math.min(sector, 4 - sector, 1));
  });
}

function fromHalfFloat(word: number): number {
  const exponent = (word >> 10) & 0x1f;
  const fraction = (word & 0x3ff) / 0x400;
  if (word & 0x8000) return 0;
  return Math.min(1, exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

/** Alpha, red, green and blue from 0 to 1, for each of Qt's colour specs: RGB, HSV, CMYK, HSL and extended RGB. */
const CONVERSIONS: Partial<Record<number, (words: Words) => number[]>> = {
  1: (words) => words.map((word) => word / FULL),
  2: ([alpha, hue, saturation, value]) => {
    const chroma = hue === FULL ? 0 : (value / FULL) * (saturation / FULL);
    return [alpha / FULL, ...fromHue(hue, value / FULL, chroma)];
  },
  3: ([alpha, cyan, magenta, yellow, black]) => [
    alpha / FULL,
    ...[cyan, magenta, yellow].map((ink) => (1 - ink / FULL) * (1 - black / FULL)),
  ],
  4: ([alpha, hue, saturation, lightness]) => {
    const chroma = hue === FULL ? 0 : (1 - Math.abs((2 * lightness) / FULL - 1)) * (saturation / FULL);
    return [alpha / FULL, ...fromHue(hue, lightness / FULL + chroma / 2, chroma)];
  },
  5: (words) => words.map(fromHalfFloat),
};

function toColor({ spec, words }: Exact): QColor | null {
  const shares = CONVERSIONS[spec]?.(words);
  if (!shares) return null;
  const [alpha, red, green, blue] = shares.map((share) =>
    Math.round(Math.round(Math.max(0, share) * FULL) / 257),
  ) as Words;
  return { red, green, blue, alpha };
}

function toExact(color: QColor | null): Exact {
  if (!color) return { spec: INVALID, words: [FULL, 0, 0, 0, 0] };
  return { spec: RGB, words: [color.alpha * 257, color.red * 257, color.green * 257, color.blue * 257, 0] };
}

function isSame(a: Exact, b: Exact): boolean {
  return a.spec === b.spec && a.words.every((word, i) => word === b.words[i]);
}

function acceptChannel(key: string, value: unknown): number {
  try {
    return acceptInteger('uchar', value, 0, 255);
  } catch (error) {
    throw refusedAt(`.${key}`, error);
  }
}

export const colorCodec = defineLeaf<QColor | null>({
  name: 'QColor',
  minSize: 11,
  cost: OBJECT_COST,
  empty: null,
  accept(value) {
    if (value === null) return null;
    if (typeof value !== 'object') throw wrongType('QColor', 'an object or null', value);
    const { red, green, blue, alpha = 255 } = value as Partial<Record<keyof QColor, unknown>>;
    const color = {
      red: acceptChannel('red', red),
      green: acceptChannel('green', green),
      blue: acceptChannel('blue', blue),
      alpha: acceptChannel('alpha', alpha),
    };
    const exact = exactColors.get(value);
    if (exact && isSame(toExact(toColor(exact)), toExact(color))) exactColors.set(color, exact);
    return color;
  },
  read(reader) {
    const spec = reader.int8();
    const words: Words = [reader.uint16(), reader.uint16(), reader.uint16(), reader.uint16(), reader.uint16()];
    const exact = { spec, words };
    const color = toColor(exact);
    if (!color && spec !== INVALID) reader.corrupt(`A QColor has the unknown spec ${spec}`, 11);
    if (reader.failed()) return null;
    if (isSame(exact, toExact(color))) return color;
    if (!color) return reader.lossy(null);
    if (reader.allocate(2 * OBJECT_COST)) exactColors.set(color, exact);
    return color;
  },
  write(writer, color) {
    const { spec, words } = (color && exactColors.get(color)) ?? toExact(color);
    writer.int8(spec);
    for (const word of words) writer.int16(word);
  },
});
