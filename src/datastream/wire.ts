// The codecs without a QDataStream around them, for the layers above. Not public.
export { endEffort, limitEffort, TooMuchEffort } from './effort.js';
export type { Codec } from './codec.js';
export { refusedAt } from './field-path.js';
export { DEFAULT_ALLOCATION_LIMIT, formatOf, NEWEST_VERSION, QT_4_0, Status, type Format } from './format.js';
export { inferType, isInt32 } from './inference.js';
export { metaType, type MetaType } from './meta-types.js';
export { kType, QVariant } from './qvariant.js';
export { USER_ID } from './type-ids.js';
export { Reader } from './reader.js';
export { readVariant, variantCodec, writeVariant, writeVariantAs, type VariantHeader } from './variant-codec.js';
export { Writer } from './writer.js';
