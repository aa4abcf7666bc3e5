export type { ReadLineOptions } from './device-promises.js';
export type { DuplexLike } from './duplex-transport.js';
export type { FileError } from './file-errors.js';
export { QBuffer } from './qbuffer.js';
export { QFile } from './qfile.js';
export { QIODevice, type DuplexDevice } from './qiodevice.js';
export { QStringConverter, type Encoding } from './text/qstringconverter.js';
export { QTextStream, type TextStreamStatus } from './text/qtextstream.js';
