export type { Bytes } from './checks.js';
export type { TimeoutFlag } from './deadline.js';
export type { AbortOptions } from './emissions.js';
export { qInstallMessageHandler, QtMsgType, type QMessageLogContext, type QtMessageHandler } from './messages.js';
export { QObject } from './qobject.js';
export { Qt } from './qt.js';
export { QTimer } from './qtimer.js';
export { Signal, type Connection, type Slot } from './signal.js';
