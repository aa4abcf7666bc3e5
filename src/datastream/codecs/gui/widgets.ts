// Cursors, key sequences and size policies.
import { defineCodec, type Codec } from '../codec.js';
import { bits, defineLayout, field, flag, packed, storedAs, type Bits, type Fields } from '../layout.js';
import { listCodec } from '../lists.js';
import { acceptInteger, boolCodec, shortCodec, uintCodec } from '../numbers.js';
import { pointCodec } from '../values.js';
import { imageCodec } from './images.js';

const BITMAP_CURSOR = 24;
const isCustom = ({ shape }: Fields): boolean => shape === BITMAP_CURSOR;
const hasBitmap = (cursor: Fields): boolean => isCustom(cursor) && !cursor.isPixmap;

function cursorCodec(): Codec {
  return defineLayout(
    'QCursor',
    [
      field('shape', shortCodec),
      field('isPixmap', boolCodec, { when: isCustom }),
      field('pixmap', imageCodec, { when: (cursor) => isCustom(cursor) && !hasBitmap(cursor) }),
      field('bitmap', imageCodec, { when: hasBitmap }),
      field('mask', imageCodec, { when: hasBitmap }),
      field('hotSpot', pointCodec, { when: isCustom }),
    ],
    ({ pixmap, bitmap }) => ({ shape: (pixmap ?? bitmap) ? BITMAP_CURSOR : 0, isPixmap: bitmap === undefined }),
  );
}

const MOST_KEYS = 4;

function withoutPadding(codes: number[]): number[] {
  return codes.slice(0, codes.findLastIndex((code) => code !== 0) + 1);
}

/** Qt writes one key or four, and 0 for those that are not in use. */
function withPadding(codes: number[]): number[] {
  return [...codes, 0, 0].slice(0, codes.length > 1 ? MOST_KEYS : 1);
}

function keySequenceCodec(): Codec {
  const keyList = listCodec(uintCodec, 'QKeySequence') as Codec<number[]>;
  const keys = defineCodec<number[]>({
    ...keyList,
    normalize(value, depth) {
      const given = keyList.normalize(value, depth);
      if (given.length > MOST_KEYS)
        throw new RangeError(`A QKeySequence has up to ${MOST_KEYS} keys, not ${given.length}`);
      return withoutPadding(given);
    },
  });
  return storedAs(keys, keyList, {
    read(stored, reader) {
      if (stored.length > MOST_KEYS)
        reader.corrupt(`A QKeySequence cannot have ${stored.length} keys`, 4 + 4 * stored.length);
      const codes = reader.failed() ? [] : withoutPadding(stored);
      return withPadding(codes).length === stored.length ? codes : reader.lossy(codes);
    },
    write: withPadding,
  });
}

/** A `QSizePolicy::ControlType` is one bit, and the wire has its number. */
const controlType: Bits = {
  mask: 0x3e00,
  read: (word) => 2 ** (word >> 9),
  write(value) {
    const bit = Math.log2(acceptInteger('uint', value, 1, 2 ** 31));
    if (!Number.isInteger(bit)) throw new RangeError(`A control type is a power of two, not ${String(value)}`);
    return bit << 9;
  },
};

function sizePolicyCodec(): Codec {
  return defineLayout('QSizePolicy', [
    packed(uintCodec, {
      horizontalPolicy: bits(0x0f),
      verticalPolicy: bits(0xf0, 4),
      horizontalStretch: bits(0xff000000, 24),
      verticalStretch: bits(0xff0000, 16),
      controlType,
      heightForWidth: flag(0x100),
      widthForHeight: flag(0x4000),
      retainSizeWhenHidden: flag(0x8000),
    }),
  ]);
}

export function widgetCodecs(): Codec[] {
  return [cursorCodec(), keySequenceCodec(), sizePolicyCodec()];
}
