import { QLocalSocket } from '../network/local/qlocalsocket.js';
import { QTcpSocket } from '../network/qtcpsocket.js';

/** For a local socket, Qt's words would mislead. */
export function whyNotConnected(socket: QTcpSocket | QLocalSocket): string {
  if (socket instanceof QTcpSocket) return socket.errorString();
  if (socket.state() === QLocalSocket.ConnectingState) return "The server's backlog stayed full";
  return socket.error() === QLocalSocket.ServerNotFoundError ? 'There is no server of that name' : socket.errorString();
}
