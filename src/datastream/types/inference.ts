import { types } from 'node:util';
import { describe, isUrl } from '../../core/checks.js';
import { QHostAddress } from '../../values/qhostaddress.js';
import { isPlainObject } from '../codecs/codec.js';
import { QBitArray } from '../values/qbitarray.js';
import { QDate, QTime } from '../values/qdate.js';
import { QDateTime } from '../values/qdatetime.js';
import { builtInType, metaType, type MetaType } from './meta-types.js';
import { TYPE_IDS } from './type-ids.js';

const FIRST_UNSIGNED = 2n ** 63n;
const HOST_ADDRESS = metaType('QHostAddress');

export function isInt32(value: number): boolean {
  return (value | 0) === value && !Object.is(value, -0);
}

function inferId(value: unknown): number {
  if (typeof value === 'string') return TYPE_IDS.QString;
  if (typeof value === 'number') return isInt32(value) ? TYPE_IDS.int : TYPE_IDS.double;
  if (typeof value === 'boolean') return TYPE_IDS.bool;
  if (typeof value === 'bigint') return value < FIRST_UNSIGNED ? TYPE_IDS.qlonglong : TYPE_IDS.qulonglong;
  if (Array.isArray(value)) return TYPE_IDS.QVariantList;
  if (isPlainObject(value) || types.isMap(value)) return TYPE_IDS.QVariantMap;
  if (types.isUint8Array(value)) return TYPE_IDS.QByteArray;
  if (value instanceof QDateTime || types.isDate(value)) return TYPE_IDS.QDateTime;
  if (value instanceof QDate) return TYPE_IDS.QDate;
  if (value instanceof QTime) return TYPE_IDS.QTime;
  if (value instanceof QBitArray) return TYPE_IDS.QBitArray;
  if (isUrl(value)) return TYPE_IDS.QUrl;
  throw new TypeError(`No Qt type follows from ${describe(value)}: name one with new QVariant(value, typeName)`);
}

/** The type of a bare value that stands where a QVariant is due; null for the invalid variant. No registration applies. */
export function inferType(value: unknown): MetaType | null {
  if (value === null || value === undefined) return null;
  return value instanceof QHostAddress ? HOST_ADDRESS : (builtInType(inferId(value)) ?? null);
}
