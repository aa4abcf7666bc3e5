import { refusedAt } from '../field-path.js';
import type { QColor } from '../values/value-types.js';
import { defineLeaf, OBJECT_COST, wrongType } from './codec.js';
import { acceptInteger } from './numbers.js';

const INVALID = 0;
const RGB = 1;
const FULL = 0xffff;

type Words = [alpha: number, first: number, second: number, third: number, fourth: number];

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
    return {
      red: acceptChannel('red', red),
      green: acceptChannel('green', green),
      blue: acceptChannel('blue', blue),
      alpha: acceptChannel('alpha', alpha),
    };
  },
  read(reader) {
    const spec = reader.int8();
    const words: Words = [reader.uint16(), reader.uint16(), reader.uint16(), reader.uint16(), reader.uint16()];
    const convert = CONVERSIONS[spec];
    if (!convert && spec !== INVALID) reader.corrupt(`A QColor has the unknown spec ${spec}`, 11);
    if (!convert || reader.failed()) return null;
    const channels = convert(words).map((share) => Math.round(Math.round(Math.max(0, share) * FULL) / 257));
    const [alpha, red, green, blue] = channels as Words;
    return { red, green, blue, alpha };
  },
  write(writer, color) {
    writer.int8(color ? RGB : INVALID);
    const channels = color ? [color.alpha, color.red, color.green, color.blue, 0] : [255, 0, 0, 0, 0];
    for (const channel of channels) writer.int16(channel * 257);
  },
});
