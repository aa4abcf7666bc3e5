// The codecs without a QDataStream around them, for the layers above. Not public.
export { endBudget, spend, startBudget, BudgetExceeded } from './decode-budget.js';
export { defineCodec, defineLeaf, isPlainObject, OBJECT_COST, type Codec } from './codecs/codec.js';
export { listCodec } from './codecs/lists.js';
export { acceptInteger } from './codecs/numbers.js';
export { structCodec } from './codecs/records.js';
export { cStringCodec } from './codecs/text.js';
export { refusedAt } from './field-path.js';
export {
  DEFAULT_ALLOCATION_LIMIT,
  formatOf,
  LIKELY_VERSIONS,
  NEWEST_VERSION,
  QT_4_0,
  QT_4_2,
  QT_5_12,
  QT_5_13,
  QT_6_0,
  Status,
  type Format,
} from './format.js';
export { inferType, isInt32 } from './types/inference.js';
export { makeMetaType, metaType, type MetaType } from './types/meta-types.js';
export { qtEnum } from './types/qt-enums.js';
export { parseTypeName, spell, type TypeNode } from './types/type-name.js';
export { isSameValue } from './values/equality.js';
export { kType, kValue, QVariant, variantOf } from './values/qvariant.js';
export { USER_ID } from './types/type-ids.js';
export { Reader, type TypeNames } from './reader.js';
export {
  readVariant,
  rereadAs,
  variantCodec,
  writeVariant,
  writeVariantAs,
  type VariantHeader,
} from './codecs/variant.js';
export { Writer } from './writer.js';
