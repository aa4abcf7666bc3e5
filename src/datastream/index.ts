/// <reference types="node" preserve="true" />
export type { Bytes } from '../core/checks.js';
export { QBuffer } from '../core/qbuffer.js';
export { QHostAddress, type AddressLike } from '../core/qhostaddress.js';
export { QIODevice } from '../core/qiodevice.js';
export { QObject } from '../core/qobject.js';
export { Signal, type Connection, type Slot } from '../core/signal.js';
export { QBitArray, type BitsLike } from './qbitarray.js';
export { QDataStream } from './qdatastream.js';
export { QDate, QTime } from './qdate.js';
export { QDateTime, type TimeZoneLike } from './qdatetime.js';
export { QVariant } from './qvariant.js';
export { signal } from './signal.js';
export type * from './qt-types.js';
export type { ArgumentsOf, InputOf, InputsOf, PlainOf, ValueOf } from './types.js';
export { qRegisterMetaType, qRegisterMetaTypeStreamOperators, type StreamOperators } from './user-types.js';
export type * from './value-types.js';
