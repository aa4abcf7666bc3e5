// The numbers by which a QVariant names its type. Within this library they are those of Qt 5.
import { QT_5_0, QT_6_0 } from '../format.js';

export const INVALID_ID = 0;
export const USER_ID = 1024;

/** Qt's name for each type that has a number. */
export const TYPE_IDS = {
  bool: 1,
  int: 2,
  uint: 3,
  qlonglong: 4,
  qulonglong: 5,
  double: 6,
  QChar: 7,
  QVariantMap: 8,
  QVariantList: 9,
  QString: 10,
  QStringList: 11,
  QByteArray: 12,
  QBitArray: 13,
  QDate: 14,
  QTime: 15,
  QDateTime: 16,
  QUrl: 17,
  QRect: 19,
  QRectF: 20,
  QSize: 21,
  QSizeF: 22,
  QLine: 23,
  QLineF: 24,
  QPoint: 25,
  QPointF: 26,
  QVariantHash: 28,
  QUuid: 30,
  long: 32,
  short: 33,
  char: 34,
  ulong: 35,
  ushort: 36,
  uchar: 37,
  float: 38,
  'signed char': 40,
  QVariant: 41,
  QRegularExpression: 44,
  QJsonValue: 45,
  QJsonObject: 46,
  QJsonArray: 47,
  QJsonDocument: 48,
  QByteArrayList: 49,
  'std::nullptr_t': 51,
  QVariantPair: 58,
  QColor: 67,
} as const;

/** Up to here, an id is the same in every version. */
export const LAST_STABLE_ID = TYPE_IDS.QVariantHash;
const QT4_SHIFT = 97;

export function userIdAt(version: number): number {
  return version < QT_5_0 ? 127 : version < QT_6_0 ? USER_ID : 65536;
}

/** The id on the wire. It is that of user types where the version has none for the type. */
export function wireId(id: number, version: number): number {
  if (id <= LAST_STABLE_ID) return id;
  if (id === TYPE_IDS.QColor) return version < QT_6_0 ? id : 4099;
  const isNamed =
    id === USER_ID || (id === TYPE_IDS.QUuid && version < QT_5_0) || (id === TYPE_IDS.QVariantPair && version < QT_6_0);
  if (isNamed) return userIdAt(version);
  return version < QT_5_0 ? id + QT4_SHIFT : id;
}

/** The reverse of `wireId`; -1 for a number that the version does not use. */
export function idFromWire(onWire: number, version: number): number {
  if (onWire <= LAST_STABLE_ID) return onWire;
  if (onWire === userIdAt(version)) return USER_ID;
  if (onWire === wireId(TYPE_IDS.QColor, version)) return TYPE_IDS.QColor;
  const id = version < QT_5_0 ? onWire - QT4_SHIFT : onWire;
  return wireId(id, version) === onWire ? id : -1;
}
