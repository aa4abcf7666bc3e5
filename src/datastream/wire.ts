// The codecs without a QDataStream around them, for the layers above. Not public.
export { endBudget, startBudget, BudgetExceeded } from './decode-budget.js';
export type { Codec } from './codecs/codec.js';
export { refusedAt } from './field-path.js';
export {
  DEFAULT_ALLOCATION_LIMIT,
  formatOf,
  LIKELY_VERSIONS,
  NEWEST_VERSION,
  QT_4_0,
  QT_4_2,
  Status,
  type Format,
} from './format.js';
export { inferType, isInt32 } from './types/inference.js';
export { metaType, type MetaType } from './types/meta-types.js';
export { kType, QVariant } from './values/qvariant.js';
export { USER_ID } from './types/type-ids.js';
export { Reader } from './reader.js';
export {
  readVariant,
  rereadAs,
  variantCodec,
  writeVariant,
  writeVariantAs,
  type VariantHeader,
} from './codecs/variant.js';
export { Writer } from './writer.js';
