import type { QObject } from '../core/qobject.js';
import { SocketType } from '../engine/socket-types.js';
import { QAbstractSocket } from './qabstractsocket.js';

/** A TCP connection. */
export class QTcpSocket extends QAbstractSocket {
  constructor(parent: QObject | null = null) {
    super(SocketType.TcpSocket, parent);
  }
}
