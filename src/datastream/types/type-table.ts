// Which JavaScript type belongs to which C++ type name, at compile time.
import type { Bytes } from '../../core/checks.js';
import type { QObject } from '../../core/qobject.js';
import type { BareType, SplitTypes, Trim } from '../../core/type-text.js';
import type { AddressLike, QHostAddress } from '../../values/qhostaddress.js';
import type { BitsLike, QBitArray } from '../values/qbitarray.js';
import type { QDate, QTime } from '../values/qdate.js';
import type { QDateTime } from '../values/qdatetime.js';
import type { QColor, QJsonObject, QJsonValue, QRegularExpression } from '../values/value-types.js';
import type { QtDefinition, QtTypes } from './qt-types.js';

// Once the interface has been augmented here, augmentations through both entry points merge; otherwise one hides the other.
declare module './qt-types.js' {
  interface QtTypes {
    /** For signals only: a pointer cannot be streamed. */
    'QObject*': QObject | null;
  }
}

/** What is read, what may be written, and what `toJS()` gives. */
export type Side = 'value' | 'input' | 'plain';

interface Sides<Value, Input> {
  value: Value;
  input: Input;
  plain: Value;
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
  | 'qreal';

type BigIntName =
  | `${'q' | 'qu'}${'int64' | 'longlong'}`
  | `${'' | 'u'}${'int64_t' | 'long'}`
  | `${'' | 'unsigned '}${'long' | 'long long'}${'' | ' int'}`
  | 'signed long'
  | 'qsizetype';

type JsonInput = null | boolean | number | string | object;

interface TwoSidedTypes
  extends Record<NumberName, Sides<number, number>>, Record<BigIntName, Sides<bigint, bigint | number>> {
  QString: Sides<string, string | null>;
  'char*': Sides<string, string | null>;
  QByteArray: Sides<Buffer, Bytes | null>;
  QBitArray: Sides<QBitArray, QBitArray | BitsLike>;
  QDate: Sides<QDate, QDate | null>;
  QTime: Sides<QTime, QTime | null>;
  QDateTime: Sides<QDateTime, QDateTime | Date | null>;
  QUrl: Sides<string, string | URL | null>;
  QUuid: Sides<string, string | null>;
  QHostAddress: Sides<QHostAddress, AddressLike | null>;
  QColor: Sides<QColor | null, (Omit<QColor, 'alpha'> & { alpha?: number }) | null>;
  QRegularExpression: Sides<QRegularExpression, { pattern: string | null; options: number }>;
  QJsonValue: Sides<QJsonValue | undefined, JsonInput | undefined>;
  QJsonObject: Sides<QJsonObject, object>;
  QJsonArray: Sides<QJsonValue[], readonly JsonInput[]>;
  QJsonDocument: Sides<QJsonObject | QJsonValue[] | null, object | null>;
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
  ? ReadonlyMap<Key, Item> | (BareType<KeyName> extends 'QString' ? Readonly<Record<string, Item>> : never)
  : [S, BareType<KeyName>] extends ['plain', 'QString']
    ? Record<string, Item>
    : Map<Key, Item>;

type Template<Name, Args, S extends Side, Variant> = Args extends [infer Item extends string]
  ? Name extends 'QList' | 'QVector' | 'QLinkedList' | 'QQueue' | 'QStack'
    ? ListOf<Mapped<Item, S, Variant>, S>
    : Name extends 'QSet'
      ? SetOf<Mapped<Item, S, Variant>, S>
      : unknown
  : Args extends [infer First extends string, infer Second extends string]
    ? Name extends 'QMap' | 'QHash'
      ? MapOf<First, Mapped<First, S, Variant>, Mapped<Second, S, Variant>, S>
      : Name extends 'QPair' | 'std::pair'
        ? PairOf<Mapped<First, S, Variant>, Mapped<Second, S, Variant>, S>
        : unknown
    : unknown;

type Registered<Entry, S extends Side, Variant> = [Entry] extends [QtDefinition<infer Definition>]
  ? Definition extends string
    ? Mapped<Definition, S, Variant>
    : { -readonly [Key in keyof Definition]: Mapped<Definition[Key] & string, S, Variant> }
  : Entry;

type Named<Name extends string, S extends Side, Variant> = Name extends 'QVariant'
  ? Variant
  : Name extends keyof TwoSidedTypes
    ? TwoSidedTypes[Name][S]
    : Name extends keyof QtTypes
      ? Registered<QtTypes[Name], S, Variant>
      : Name extends keyof ContainerTypedefs
        ? Mapped<ContainerTypedefs[Name], S, Variant>
        : Name extends `${infer Outer}<${infer Args}>`
          ? Template<Trim<Outer>, SplitTypes<Args>, S, Variant>
          : unknown;

/** One side of the type with that name, with `Variant` for each QVariant; `unknown` for a name that is not known. */
export type Mapped<Name extends string, S extends Side, Variant> = string extends Name
  ? unknown
  : Named<BareType<Name>, S, Variant>;
