import { randomUUID } from 'node:crypto';
import { QLocalServer, QLocalSocket } from 'qtnet';
import { own } from './scope.js';

export const freshName = () => `qtnet-test-${randomUUID().slice(0, 13)}`;

/** A server under a new name, destroyed with the test. */
export function listeningLocally<Server extends QLocalServer = QLocalServer>(
  server: Server = new QLocalServer() as Server,
  name = freshName(),
): Server {
  if (!own(server).listen(name)) throw new Error(server.errorString());
  return server;
}

/** A client that has connected, failed or met a full backlog, destroyed with the test. */
export function connectingLocally(name: string, options = QLocalSocket.NoOptions): QLocalSocket {
  const socket = own(new QLocalSocket());
  socket.setSocketOptions(options);
  socket.connectToServer(name);
  return socket;
}

export async function acceptedLocally(server: QLocalServer): Promise<QLocalSocket> {
  for (;;) {
    const socket = server.nextPendingConnection();
    if (socket) return socket;
    await server.newConnection.nextEmission();
  }
}

/** Both ends of a connection, destroyed with the test. */
export async function localPair() {
  const server = listeningLocally();
  const client = connectingLocally(server.serverName());
  return { server, client, peer: await acceptedLocally(server) };
}

/** Logs a socket's signals from now on. A change of state is logged as the state, and an error by its name. */
export function onEachLocalSignal(socket: QLocalSocket, slot: (label: string) => void): void {
  socket.stateChanged.connect((state) => slot(QLocalSocket.LocalSocketState[state]));
  socket.errorOccurred.connect((error) => slot(QLocalSocket.LocalSocketError[error]));
  const names = [
    'connected',
    'readyRead',
    'bytesWritten',
    'aboutToClose',
    'readChannelFinished',
    'disconnected',
  ] as const;
  for (const name of names) socket[name].connect(() => slot(name));
}

export function localLabelsOf(socket: QLocalSocket): string[] {
  const labels: string[] = [];
  onEachLocalSignal(socket, (label) => labels.push(label));
  return labels;
}
