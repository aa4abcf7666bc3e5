// Fonts and text formats.
import { describe } from '../../../core/checks.js';
import { QT_4_3, QT_4_4, QT_4_5, QT_5_4, QT_5_6, QT_5_13, QT_6_0, QT_6_6, QT_6_7 } from '../../format.js';
import type { Reader } from '../../reader.js';
import type { Codec } from '../codec.js';
import { changedAt, defineLayout, field, flag, lowByteBefore, packed, storedAs, type Fields } from '../layout.js';
import { listCodec } from '../lists.js';
import { mapCodec } from '../maps.js';
import { acceptInteger, doubleCodec, floatCodec, intCodec, ucharCodec, uintCodec, ushortCodec } from '../numbers.js';
import { pairCodec } from '../records.js';
import { labelCodec, stringCodec } from '../text.js';

/** The named weights before Qt 6, from Thin to Black, and then the largest. Since Qt 6 they are 100, 200 and so on. */
const OLD_WEIGHTS = [0, 12, 25, 50, 57, 63, 75, 81, 87, 99];
const WEIGHTS = OLD_WEIGHTS.map((_, i) => 100 * (i + 1));

/** Interpolates between the named weights, so that every old weight comes back as it was. */
function rescale(weight: number, from: number[], to: number[]): number {
  const next = from.findIndex((named) => named >= weight);
  const [low, high = 0, newLow = 0, newHigh = 0] = [from[next - 1], from[next], to[next - 1], to.at(next)];
  return low === undefined ? newHigh : Math.round(newLow + ((weight - low) * (newHigh - newLow)) / (high - low));
}

/** The first byte was the character set in Qt 2. */
function oldWeightCodec(): Codec<number> {
  return storedAs(ushortCodec, pairCodec(ucharCodec, ucharCodec) as Codec<[number, number]>, {
    read([characterSet, weight], reader) {
      if (characterSet !== 0 || weight > 99) reader.isLossy = true;
      return rescale(weight, OLD_WEIGHTS, WEIGHTS);
    },
    write: (weight) => [0, rescale(weight, WEIGHTS, OLD_WEIGHTS)],
  });
}

function fontFields(): Codec<Fields> {
  /** Qt keeps spacings in 64ths. */
  const spacing = storedAs(doubleCodec, intCodec, {
    read: (fixed) => fixed / 64,
    write: (value) => acceptInteger('int', Math.trunc(value * 64), -(2 ** 31), 2 ** 31 - 1),
  });
  /** The four letters that name an OpenType feature or axis. */
  const tag = storedAs(stringCodec, uintCodec, {
    read: (word) => String.fromCharCode(word >>> 24, (word >> 16) & 0xff, (word >> 8) & 0xff, word & 0xff),
    write(text) {
      const bytes = Buffer.from(text, 'latin1');
      if (bytes.length !== 4 || bytes.toString('latin1') !== text) {
        throw new RangeError(`A font's tag is four letters, not ${describe(text)}`);
      }
      return bytes.readUInt32BE();
    },
  });
  return defineLayout(
    'QFont',
    [
      field('family', labelCodec),
      field('styleName', labelCodec, { since: QT_5_4 }),
      field('pointSize', doubleCodec),
      field('pixelSize', intCodec),
      field('styleHint', ucharCodec),
      field('styleStrategy', lowByteBefore(QT_5_4)),
      field('weight', changedAt(QT_6_0, ushortCodec, oldWeightCodec())),
      packed(ucharCodec, {
        italic: flag(0x01),
        oblique: flag(0x80),
        underline: flag(0x02),
        overline: flag(0x40),
        strikeOut: flag(0x04),
        fixedPitch: flag(0x08),
        kerning: flag(0x10),
      }),
      field('stretch', ushortCodec, { since: QT_4_3 }),
      packed(ucharCodec, { ignorePitch: flag(0x01), absoluteLetterSpacing: flag(0x02) }, { since: QT_4_4 }),
      field('letterSpacing', spacing, { since: QT_4_5 }),
      field('wordSpacing', spacing, { since: QT_4_5 }),
      field('hintingPreference', ucharCodec, { since: QT_5_4 }),
      field('capitalization', ucharCodec, { since: QT_5_6 }),
      field('fallbackFamilies', listCodec(stringCodec), { since: QT_5_13 }),
      field('features', mapCodec('QHash', tag, uintCodec), { since: QT_6_6 }),
      field('variableAxes', mapCodec('QMap', tag, floatCodec), { since: QT_6_7 }),
    ],
    ({ pixelSize, fixedPitch, oblique }) => ({
      pointSize: Number(pixelSize) > 0 ? -1 : 12,
      pixelSize: -1,
      styleHint: 5,
      styleStrategy: 1,
      weight: 400,
      italic: oblique === true,
      kerning: true,
      ignorePitch: fixedPitch !== true,
    }),
  );
}

/** From Qt 6 the list starts with the family itself, and is all that Qt goes by. */
function withFamilyInList(font: Fields): Fields {
  const families = [font.family, ...(font.fallbackFamilies as string[])];
  return { ...font, fallbackFamilies: families.length === 1 && font.family === '' ? [] : families };
}

function withoutFamilyInList(font: Fields, reader: Reader): Fields {
  const [first, ...others] = font.fallbackFamilies as string[];
  if ((first ?? '') !== font.family || first === '') reader.isLossy = true;
  return first === font.family ? { ...font, fallbackFamilies: others } : font;
}

export function fontCodec(): Codec {
  const fields = fontFields();
  return changedAt(QT_6_0, storedAs(fields, fields, { read: withoutFamilyInList, write: withFamilyInList }), fields);
}

export function textLengthCodec(): Codec {
  return defineLayout('QTextLength', [field('type', intCodec), field('value', doubleCodec)]);
}

export function textFormatCodec(variantCodec: Codec): Codec {
  const properties = mapCodec('QMap', intCodec, variantCodec);
  return defineLayout('QTextFormat', [field('type', intCodec), field('properties', properties)], () => ({ type: -1 }));
}
