/// <reference types="node" preserve="true" />
export type { Bytes } from '../core/checks.js';
export { QBuffer } from '../io/qbuffer.js';
export { QHostAddress, type AddressLike } from '../values/qhostaddress.js';
export { QIODevice } from '../io/qiodevice.js';
export { QObject } from '../core/qobject.js';
export { Signal, type Connection, type Slot } from '../core/signal.js';
export { QBitArray, type BitsLike } from './values/qbitarray.js';
export { QDataStream } from './qdatastream.js';
export { QDate, QTime } from './values/qdate.js';
export { QDateTime, type TimeZoneLike } from './values/qdatetime.js';
export { QVariant } from './values/qvariant.js';
export { signal } from './signal.js';
export type * from './types/qt-types.js';
export type { ArgumentsOf, InputOf, InputsOf, PlainOf, ValueOf } from './types/public-types.js';
export { qRegisterMetaType, qRegisterMetaTypeStreamOperators, type StreamOperators } from './types/user-types.js';
export type * from './values/value-types.js';
