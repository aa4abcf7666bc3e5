import { QT_5_13 } from '../format.js';
import type { Codec } from './codec.js';
import { defineLayout, field, optional } from './layout.js';
import { listCodec } from './lists.js';
import { boolCodec, doubleCodec, ucharCodec, uint64Codec } from './numbers.js';
import { pointFCodec } from './values.js';

/** From `InElastic` to `OutInBounce`. Qt computes these from their parameters, and has no function for them. */
const FIRST_WITH_PARAMETERS = 29;
const LAST_WITH_PARAMETERS = 40;

export function easingCurveCodec(): Codec {
  const tcbPoint = defineLayout('TCB point', [
    field('point', pointFCodec),
    ...['tension', 'continuity', 'bias'].map((key) => field(key, doubleCodec)),
  ]);
  const parameters = defineLayout(
    'QEasingCurve parameters',
    [
      ...['period', 'amplitude', 'overshoot'].map((key) => field(key, doubleCodec)),
      field('bezierPoints', listCodec(pointFCodec), { since: QT_5_13 }),
      field('tcbPoints', listCodec(tcbPoint), { since: QT_5_13 }),
    ],
    () => ({ period: 0.3, amplitude: 1, overshoot: 1.70158 }),
  );
  return defineLayout(
    'QEasingCurve',
    [
      field('type', ucharCodec),
      field('functionAddress', uint64Codec),
      field('parameters', optional(boolCodec, parameters)),
    ],
    ({ type }) =>
      Number(type) >= FIRST_WITH_PARAMETERS && Number(type) <= LAST_WITH_PARAMETERS ? { parameters: {} } : {},
  );
}
