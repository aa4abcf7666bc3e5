export type { NetworkLayerProtocol } from '../core/qhostaddress.js';
export * from '../engine/option-constants.js';
export type { PauseMode, SocketError, SocketOption, SocketState, SocketType } from '../engine/socket-types.js';
export { QAbstractSocket } from './qabstractsocket.js';
export { QHostInfo } from './qhostinfo.js';
export { QSocketNotifier } from './qsocketnotifier.js';
export { QTcpServer } from './qtcpserver.js';
export { QTcpSocket } from './qtcpsocket.js';
