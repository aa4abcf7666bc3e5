import { QAbstractSocket, QHostAddress, QTcpServer, QTcpSocket, type AddressLike } from 'qtnet';
import { eventually } from './events.js';
import { RawSocket } from './raw-socket.js';
import { defer, own } from './scope.js';

/** A server on a free port, destroyed with the test. */
export function listening<Server extends QTcpServer = QTcpServer>(
  server: Server = new QTcpServer() as Server,
  address: AddressLike = QHostAddress.LocalHost,
): Server {
  if (!own(server).listen(address, 0)) throw new Error(server.errorString());
  return server;
}

/** A client that has begun to connect, destroyed with the test. */
export function connecting(port: number, host: AddressLike = QHostAddress.LocalHost): QTcpSocket {
  const socket = own(new QTcpSocket());
  socket.connectToHost(host, port);
  return socket;
}

export async function accepted(server: QTcpServer): Promise<QTcpSocket> {
  for (;;) {
    const socket = server.nextPendingConnection();
    if (socket) return socket;
    await server.pendingConnectionAvailable.nextEmission();
  }
}

/** Both ends of a connection, destroyed with the test. */
export async function connectedPair(address: AddressLike = QHostAddress.LocalHost) {
  const server = listening(new QTcpServer(), address);
  const client = connecting(server.serverPort(), address);
  const peer = await accepted(server);
  await eventually(() => client.state() === QAbstractSocket.ConnectedState);
  return { server, client, peer };
}

/** A listening server that sends back whatever it gets. */
export function echoServer(address: AddressLike = QHostAddress.LocalHost): QTcpServer {
  const server = listening(new QTcpServer(), address);
  server.newConnection.connect(() => {
    const socket = server.nextPendingConnection();
    socket?.readyRead.connect(() => socket.write(socket.readAll()));
  });
  return server;
}

/** A bare socket, closed with the test. */
export function raw(socket: RawSocket): RawSocket {
  defer(() => socket.close());
  return socket;
}

/** To be used at once. A port that the system picks for one protocol is often still in TIME_WAIT on the other. */
export function portFreeOnBothProtocols(): number {
  const server = listening(new QTcpServer(), QHostAddress.Any);
  const port = server.serverPort();
  server.close();
  return port;
}

/** A port on 127.0.0.1 that refuses connections for the rest of the test. */
export function refusingPort(): number {
  return raw(RawSocket.bound('tcp')).port();
}

/** A port on 127.0.0.1 whose backlog is full, so that a connection to it gets no answer. */
export function silentPort(wanted = 0): number {
  const port = raw(RawSocket.listening(0, wanted)).port();
  raw(RawSocket.connected(port));
  return port;
}

/** Logs a socket's signals from now on, as in `stateChanged(ClosingState)`. */
export function logSignals(socket: QAbstractSocket): string[] {
  const log: string[] = [];
  socket.stateChanged.connect((state) => log.push(`stateChanged(${QAbstractSocket.SocketState[state]})`));
  socket.errorOccurred.connect((error) => log.push(`errorOccurred(${QAbstractSocket.SocketError[error]})`));
  for (const name of [
    'hostFound',
    'connected',
    'disconnected',
    'readyRead',
    'aboutToClose',
    'readChannelFinished',
  ] as const) {
    socket[name].connect(() => log.push(name));
  }
  return log;
}
