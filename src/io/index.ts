export type { ReadLineOptions } from './device-promises.js';
export { QBuffer } from './qbuffer.js';
export { QIODevice } from './qiodevice.js';
export type { DuplexLike } from './stream-device.js';
export { QStringConverter, type Encoding } from './text/qstringconverter.js';
export { QTextStream, type TextStreamStatus } from './text/qtextstream.js';
