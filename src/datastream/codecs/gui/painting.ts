// Brushes, pens and palettes. The defaults are those of Qt's constructors.
import { QT_4_3, QT_4_4, QT_4_5, QT_5_0, QT_5_12, QT_6_0, QT_6_6 } from '../../format.js';
import type { Codec } from '../codec.js';
import { colorCodec } from '../color.js';
import { bits, defineLayout, field, lowByteBefore, packed, type Fields } from '../layout.js';
import { listCodec } from '../lists.js';
import { boolCodec, doubleCodec, intCodec, ucharCodec } from '../numbers.js';
import { pairCodec } from '../records.js';
import { pointFCodec } from '../values.js';
import { transformCodec } from './geometry.js';
import { imageCodec } from './images.js';

const BLACK = { red: 0, green: 0, blue: 0 };

// QGradient::Type.
const LINEAR = 0;
const RADIAL = 1;
const CONICAL = 2;

// Qt::BrushStyle. The styles of gradients are in the order of their types.
const NO_BRUSH = 0;
const SOLID = 1;
const FIRST_GRADIENT = 15;
const TEXTURE = 24;

const isLinear = ({ type }: Fields): boolean => type === LINEAR;
const isRadial = ({ type }: Fields): boolean => type === RADIAL;

function gradientType(given: Fields): number {
  return Number(given.type ?? ('radius' in given ? RADIAL : 'angle' in given ? CONICAL : LINEAR));
}

function gradientCodec(): Codec {
  return defineLayout(
    'QGradient',
    [
      field('type', intCodec),
      field('spread', intCodec, { since: QT_4_3 }),
      field('coordinateMode', intCodec, { since: QT_4_3 }),
      field('interpolationMode', intCodec, { since: QT_4_5 }),
      field('stops', listCodec(pairCodec(doubleCodec, colorCodec))),
      field('start', pointFCodec, { when: isLinear }),
      field('finalStop', pointFCodec, { when: isLinear }),
      field('center', pointFCodec, { when: (gradient) => !isLinear(gradient) }),
      field('focalPoint', pointFCodec, { when: isRadial }),
      field('radius', doubleCodec, { when: isRadial }),
      field('focalRadius', doubleCodec, { when: isRadial, since: QT_6_0 }),
      field('angle', doubleCodec, { when: (gradient) => !isLinear(gradient) && !isRadial(gradient) }),
    ],
    (given) => ({
      type: gradientType(given),
      finalStop: { x: 1, y: 1 },
      focalPoint: given.center ?? { x: 0, y: 0 },
      radius: 1,
    }),
  );
}

function brushStyle({ gradient, texture, color }: Fields): number {
  if (typeof gradient === 'object' && gradient !== null) return FIRST_GRADIENT + gradientType(gradient as Fields);
  return texture ? TEXTURE : color ? SOLID : NO_BRUSH;
}

function hasGradient({ style }: Fields): boolean {
  return Number(style) >= FIRST_GRADIENT && Number(style) <= FIRST_GRADIENT + CONICAL;
}

function brushCodec(): Codec {
  return defineLayout(
    'QBrush',
    [
      field('style', ucharCodec),
      field('color', colorCodec),
      field('texture', imageCodec, { when: ({ style }) => style === TEXTURE }),
      field('gradient', gradientCodec(), { when: hasGradient }),
      field('transform', transformCodec(), { since: QT_4_3 }),
    ],
    (given) => ({ style: brushStyle(given), color: BLACK }),
  );
}

function penCodec(brush: Codec): Codec {
  return defineLayout(
    'QPen',
    [
      packed(lowByteBefore(QT_4_3), { style: bits(0x0f), capStyle: bits(0x30), joinStyle: bits(0x1c0) }),
      field('cosmetic', boolCodec, { since: QT_4_3 }),
      field('width', doubleCodec),
      field('brush', brush),
      field('miterLimit', doubleCodec),
      field('dashPattern', listCodec(doubleCodec)),
      field('dashOffset', doubleCodec, { since: QT_4_3 }),
      field('defaultWidth', boolCodec, { since: QT_5_0 }),
    ],
    () => ({
      style: 1,
      capStyle: 0x10,
      joinStyle: 0x40,
      width: 1,
      brush: { color: BLACK },
      miterLimit: 2,
    }),
  );
}

function paletteCodec(brush: Codec): Codec {
  const roles = (names: string, since?: number) => names.split(' ').map((name) => field(name, brush, { since }));
  const colorGroupCodec = defineLayout(
    'QPalette group',
    [
      ...roles('windowText button light midlight dark mid text brightText buttonText base window shadow'),
      ...roles('highlight highlightedText link linkVisited alternateBase'),
      ...roles('noRole toolTipBase toolTipText', QT_4_4),
      ...roles('placeholderText', QT_5_12),
      ...roles('accent', QT_6_6),
    ],
    // A palette that was read at an older version must still be usable at a newer one.
    ({ base = {}, text = {}, highlight = {} }) => ({
      toolTipBase: base,
      toolTipText: text,
      placeholderText: text,
      accent: highlight,
    }),
  );
  return defineLayout(
    'QPalette',
    ['active', 'disabled', 'inactive'].map((group) => field(group, colorGroupCodec)),
    ({ active = {} }) => ({ disabled: active, inactive: active }),
  );
}

export function paintingCodecs(): Codec[] {
  const brush = brushCodec();
  return [brush, penCodec(brush), paletteCodec(brush)];
}
