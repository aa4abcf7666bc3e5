export type { ReadLineOptions } from './device-promises.js';
export type { DuplexLike } from './duplex-transport.js';
export { QBuffer } from './qbuffer.js';
export { QIODevice, type DuplexDevice } from './qiodevice.js';
export { QStringConverter, type Encoding } from './text/qstringconverter.js';
export { QTextStream, type TextStreamStatus } from './text/qtextstream.js';
