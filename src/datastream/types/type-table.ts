// Which JavaScript type belongs to which C++ type name, at compile time.
import type { Bytes } from '../../core/checks.js';
import type { QObject } from '../../core/qobject.js';
import type { BareType, SplitTypes, Trim } from '../../core/type-text.js';
import type { AddressLike, QHostAddress } from '../../values/qhostaddress.js';
import type { BitsLike, QBitArray } from '../values/qbitarray.js';
import type { QDate, QTime } from '../values/qdate.js';
import type { QDateTime } from '../values/qdatetime.js';
import type * as Gui from '../values/gui-types.js';
import type * as Core from '../values/value-types.js';
import type { QtEnumName } from './qt-enums.js';
import type { QtDefinition, QtTypes } from './qt-types.js';

// Once the interface has been augmented here, augmentations through both entry points merge; otherwise one hides the other.
declare module './qt-types.js' {
  interface QtTypes {
    /** For signals only: a pointer cannot be streamed. */
    'QObject*': QObject | null;
  }
}

/** What is read, what may be written, what `toJS()` gives, and what a signal takes to give that to its slots. */
export type Side = 'value' | 'input' | 'plain' | 'emitted';

interface Sides<Value, Input, Plain = Value, Emitted = Plain> {
  value: Value;
  input: Input;
  plain: Plain;
  emitted: Emitted;
}

type NumberName =
  | `${'q' | 'qu'}int${8 | 16 | 32}`
  | `${'' | 'u'}int${8 | 16 | 32}_t`
  | `${'' | 'u' | 'signed ' | 'unsigned '}${'char' | 'short' | 'int'}`
  | `${'' | 'unsigned '}short int`
  | 'signed'
  | 'unsigned'
  | 'float'
  | 'double'
  | 'qreal'
  | `char${16 | 32}_t`
  | 'QCborSimpleType';

type BigIntName =
  | `${'q' | 'qu'}${'int64' | 'longlong'}`
  | `${'' | 'u'}${'int64_t' | 'long'}`
  | `${'' | 'unsigned '}${'long' | 'long long'}${'' | ' int'}`
  | 'signed long'
  | 'qsizetype';

type JsonInput = null | boolean | number | string | object;

/** Plain data as it may be written: read-only, with any Uint8Array for bytes, and with a default for each field. */
type Loose<T> = T extends Buffer
  ? Uint8Array
  : T extends Core.QColor
    ? Omit<Core.QColor, 'alpha'> & { alpha?: number }
    : T extends Core.QPoint | Core.QSize
      ? T
      : T extends bigint
        ? bigint | number
        : T extends Map<infer Key, infer Item>
          ? ReadonlyMap<Key, Loose<Item>> | (Key extends string ? Readonly<Record<string, Item>> : never)
          : T extends unknown[]
            ? { readonly [Index in keyof T]: Loose<T[Index]> }
            : { readonly [Key in keyof T]?: Loose<T[Key]> };

type Data<T> = Sides<T, Loose<T>>;
type Exactly<T> = Sides<T, T>;
type CborMap = Map<Core.QCborValue, Core.QCborValue>;

interface TwoSidedTypes<Variant>
  extends
    Record<NumberName, Sides<number, number>>,
    Record<BigIntName, Sides<bigint, bigint | number, bigint, bigint | number>> {
  QString: Sides<string, string | null>;
  'char*': Sides<string, string | null>;
  'QString?': Exactly<string | null>;
  'QByteArray?': Sides<Buffer | null, Bytes | null>;
  QByteArray: Sides<Buffer, Bytes | null>;
  QBitArray: Sides<QBitArray, QBitArray | BitsLike>;
  QDate: Sides<QDate, QDate | null>;
  QTime: Sides<QTime, QTime | null>;
  QDateTime: Sides<QDateTime, QDateTime | Date | null>;
  QUrl: Sides<string, string | URL | null>;
  QUuid: Sides<string, string | null>;
  QHostAddress: Sides<QHostAddress, AddressLike | null>;
  QColor: Sides<Core.QColor | null, (Omit<Core.QColor, 'alpha'> & { alpha?: number }) | null>;
  QRegularExpression: Sides<Core.QRegularExpression, { pattern: string | null; options: number }>;
  QJsonValue: Sides<Core.QJsonValue | undefined, JsonInput | undefined>;
  QJsonObject: Sides<Core.QJsonObject, object>;
  QJsonArray: Sides<Core.QJsonValue[], readonly JsonInput[]>;
  QJsonDocument: Sides<Core.QJsonObject | Core.QJsonValue[] | null, object | null>;
  QCborValue: Sides<Core.QCborValue, unknown, unknown>;
  QCborArray: Sides<Core.QCborValue[], readonly unknown[], unknown[]>;
  QCborMap: Sides<CborMap, object, Record<string, unknown> | Map<unknown, unknown>>;
  QLocale: Exactly<string>;
  QRegExp: Data<Core.QRegExp>;
  QEasingCurve: Data<Core.QEasingCurve>;
  QFont: Data<Gui.QFont>;
  QImage: Data<Buffer | null>;
  QPixmap: Data<Buffer | null>;
  QBitmap: Data<Buffer | null>;
  QColorSpace: Data<Buffer | null>;
  QIcon: Data<Gui.QIcon | null>;
  QBrush: Data<Gui.QBrush>;
  QPen: Data<Gui.QPen>;
  QPalette: Data<Gui.QPalette>;
  QCursor: Data<Gui.QCursor>;
  QRegion: Data<Core.QRect[]>;
  QPolygon: Data<Core.QPoint[]>;
  QPolygonF: Data<Core.QPoint[]>;
  QKeySequence: Data<number[]>;
  QTransform: Data<Gui.QTransform>;
  QMatrix: Data<Gui.QMatrix>;
  QMatrix4x4: Sides<number[], ListOf<number, 'input'>>;
  QVector2D: Exactly<Gui.QVector2D>;
  QVector3D: Exactly<Gui.QVector3D>;
  QVector4D: Exactly<Gui.QVector4D>;
  QQuaternion: Exactly<Gui.QQuaternion>;
  QTextLength: Data<Gui.QTextLength>;
  QTextFormat: Sides<Gui.QTextFormat<Variant>, { type: number; properties?: ReadonlyMap<number, unknown> }>;
  QSizePolicy: Data<Gui.QSizePolicy>;
}

interface ContainerTypedefs {
  QStringList: 'QList<QString>';
  QByteArrayList: 'QList<QByteArray>';
  QVariantList: 'QList<QVariant>';
  QVariantMap: 'QMap<QString,QVariant>';
  QVariantHash: 'QHash<QString,QVariant>';
  QVariantPair: 'QPair<QVariant,QVariant>';
}

type TypedArrayOf<Item> = [Item] extends [number]
  ? Exclude<NodeJS.TypedArray, BigInt64Array | BigUint64Array>
  : [Item] extends [bigint | number]
    ? NodeJS.TypedArray
    : never;

type ListOf<Item, S extends Side> = S extends 'input' ? readonly Item[] | TypedArrayOf<Item> : Item[];

type SetOf<Item, S extends Side> = S extends 'input' ? ReadonlySet<Item> | readonly Item[] : Set<Item>;

type PairOf<First, Second, S extends Side> = S extends 'input' ? readonly [First, Second] : [First, Second];

type MapOf<KeyName extends string, Key, Item, S extends Side> = S extends 'input'
  ? ReadonlyMap<Key, Item> | (BareType<KeyName> extends 'QString' | 'QString?' ? Readonly<Record<string, Item>> : never)
  : [S, BareType<KeyName>] extends ['plain' | 'emitted', 'QString']
    ? Record<string, Item>
    : Map<Key, Item>;

type Template<Name, Args, S extends Side, Variant> = Args extends [infer Item extends string]
  ? Name extends 'QList' | 'QVector' | 'QLinkedList' | 'QQueue' | 'QStack'
    ? ListOf<Mapped<Item, S, Variant>, S>
    : Name extends 'QSet'
      ? SetOf<Mapped<Item, S, Variant>, S>
      : Name extends 'QFlags'
        ? number
        : unknown
  : Args extends [infer First extends string, infer Second extends string]
    ? Name extends 'QMap' | 'QHash'
      ? MapOf<First, Mapped<First, S, Variant>, Mapped<Second, S, Variant>, S>
      : Name extends 'QPair' | 'std::pair'
        ? PairOf<Mapped<First, S, Variant>, Mapped<Second, S, Variant>, S>
        : Name extends 'QMultiMap' | 'QMultiHash'
          ? ListOf<PairOf<Mapped<First, S, Variant>, Mapped<Second, S, Variant>, S>, S>
          : unknown
    : unknown;

type Registered<Entry, S extends Side, Variant> = [Entry] extends [QtDefinition<infer Definition>]
  ? Definition extends string
    ? Mapped<Definition, S, Variant>
    : { -readonly [Key in keyof Definition]: Mapped<Definition[Key] & string, S, Variant> }
  : Entry;

type Named<Name extends string, S extends Side, Variant> = Name extends 'QVariant'
  ? Variant
  : Name extends keyof QtTypes
    ? Registered<QtTypes[Name], S, Variant>
    : Name extends keyof TwoSidedTypes<Variant>
      ? TwoSidedTypes<Variant>[Name][S]
      : Name extends keyof ContainerTypedefs
        ? Mapped<ContainerTypedefs[Name], S, Variant>
        : Name extends `${infer Outer}<${infer Args}>`
          ? Template<Trim<Outer>, SplitTypes<Args>, S, Variant>
          : Name extends QtEnumName
            ? number
            : unknown;

/** One side of the type with that name, with `Variant` for each QVariant; `unknown` for a name that is not known. */
export type Mapped<Name extends string, S extends Side, Variant> = string extends Name
  ? unknown
  : Named<BareType<Name>, S, Variant>;
