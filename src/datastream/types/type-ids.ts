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
  QLocale: 18,
  QRect: 19,
  QRectF: 20,
  QSize: 21,
  QSizeF: 22,
  QLine: 23,
  QLineF: 24,
  QPoint: 25,
  QPointF: 26,
  QRegExp: 27,
  QVariantHash: 28,
  QEasingCurve: 29,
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
  QCborSimpleType: 52,
  QCborValue: 53,
  QCborArray: 54,
  QCborMap: 55,
  char16_t: 56,
  char32_t: 57,
  QVariantPair: 58,
  QFont: 64,
  QPixmap: 65,
  QBrush: 66,
  QColor: 67,
  QPalette: 68,
  QIcon: 69,
  QImage: 70,
  QPolygon: 71,
  QRegion: 72,
  QBitmap: 73,
  QCursor: 74,
  QKeySequence: 75,
  QPen: 76,
  QTextLength: 77,
  QTextFormat: 78,
  QMatrix: 79,
  QTransform: 80,
  QMatrix4x4: 81,
  QVector2D: 82,
  QVector3D: 83,
  QVector4D: 84,
  QQuaternion: 85,
  QPolygonF: 86,
  QColorSpace: 87,
  QSizePolicy: 121,
} as const;

/** These have a number too. All but the last have no stream operators, so Qt writes the number and nothing after it. */
export const UNREADABLE_TYPES: ReadonlyMap<number, string> = new Map([
  [31, 'void*'],
  [39, 'QObject*'],
  [42, 'QModelIndex'],
  [50, 'QPersistentModelIndex'],
  [63, 'qfloat16'],
]);

/** Up to here, an id is the same in every version. */
const LAST_STABLE_ID = TYPE_IDS.QPointF;
const QT4_CORE_SHIFT = 97;
const QT6_GUI_SHIFT = 0x1000 - TYPE_IDS.QFont;
const QT4_USER_ID = 127;
const QT6_USER_ID = 65536;

export function userIdAt(version: number): number {
  return version < QT_5_0 ? QT4_USER_ID : version < QT_6_0 ? USER_ID : QT6_USER_ID;
}

function qt5Id(id: number): number {
  return id > TYPE_IDS.QCborMap && id < TYPE_IDS.QFont ? USER_ID : id;
}

function qt4Id(id: number): number {
  if (qt5Id(id) === USER_ID || id === TYPE_IDS.QUuid || id === TYPE_IDS.QPolygonF) return QT4_USER_ID;
  if (id === TYPE_IDS.QSizePolicy) return TYPE_IDS.QKeySequence;
  if (id > TYPE_IDS.QUuid && id < TYPE_IDS.QFont) return id + QT4_CORE_SHIFT;
  return id >= TYPE_IDS.QKeySequence && id <= TYPE_IDS.QQuaternion ? id + 1 : id;
}

function qt6Id(id: number): number {
  if (id === USER_ID || id === TYPE_IDS.QRegExp || id === TYPE_IDS.QMatrix) return QT6_USER_ID;
  if (id === TYPE_IDS.QSizePolicy) return 0x2000;
  return id >= TYPE_IDS.QFont ? id + QT6_GUI_SHIFT : id;
}

/** The id on the wire. It is that of user types where the version has none for the type. */
export function wireId(id: number, version: number): number {
  if (id <= LAST_STABLE_ID) return id;
  return version < QT_5_0 ? qt4Id(id) : version < QT_6_0 ? qt5Id(id) : qt6Id(id);
}

const idsByVersion: (Map<number, number> | undefined)[] = [];

function idsAt(version: number): Map<number, number> {
  // User types come last, so that their number stands for them and not for a type that borrows it.
  const ids = [...Object.values(TYPE_IDS), ...UNREADABLE_TYPES.keys(), USER_ID];
  return new Map(ids.map((id) => [wireId(id, version), id]));
}

/** The reverse of `wireId`; -1 for a number that the version does not use. */
export function idFromWire(onWire: number, version: number): number {
  if (onWire <= LAST_STABLE_ID) return onWire;
  return (idsByVersion[version] ??= idsAt(version)).get(onWire) ?? -1;
}
