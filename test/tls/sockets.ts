import { once } from 'node:events';
import type { AddressInfo, Socket } from 'node:net';
import { createServer, type TlsOptions, type TLSSocket } from 'node:tls';
import { QSslError, QSslServer, QSslSocket, QTcpServer, type QSslConfiguration } from 'qtnet';
import { eventually } from '../support/events.js';
import { defer, own } from '../support/scope.js';
import { accepted, listening, logSignals } from '../support/sockets.js';
import { certificates, configuration } from './certificates.js';

/** Has the rest of the test use a back end. */
export function useBackend(name: string): void {
  const before = QSslSocket.activeBackend();
  defer(() => QSslSocket.setActiveBackend(before));
  if (!QSslSocket.setActiveBackend(name)) throw new Error(`There is no back end "${name}"`);
}

export function sslServer(settings: QSslConfiguration = configuration(certificates().server)): QSslServer {
  const server = listening(new QSslServer());
  server.setSslConfiguration(settings);
  return server;
}

/** A server of `node:tls`, by default with the usual certificate, closed with the test. */
export async function nodeServer(
  options: TlsOptions = {},
  onPeer: (peer: TLSSocket) => void = (peer) => peer.resume(),
) {
  const { cert, key } = certificates().server;
  const server = createServer({ cert, key, ...options }, (peer) => onPeer(peer.on('error', () => peer.destroy())));
  const sockets: Socket[] = [];
  server.on('connection', (socket: Socket) => sockets.push(socket));
  defer(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, sockets, port: (server.address() as AddressInfo).port };
}

/** A socket that trusts the test authority, destroyed with the test. */
export function sslClient(settings: QSslConfiguration = configuration()): QSslSocket {
  const socket = own(new QSslSocket());
  socket.setSslConfiguration(settings);
  return socket;
}

export async function nextPeer(server: QTcpServer): Promise<QSslSocket> {
  const socket = await accepted(server);
  if (socket instanceof QSslSocket) return socket;
  throw new Error('The server queued a plain socket');
}

export async function encryptedPair(server = sslServer(), client = sslClient()) {
  client.connectToHostEncrypted('127.0.0.1', server.serverPort());
  const peer = await nextPeer(server);
  await eventually(() => client.isEncrypted());
  return { server, client, peer };
}

/** Queues sockets that are not encrypted yet, for STARTTLS. */
export class PlainServer extends QTcpServer {
  protected override incomingConnection(descriptor: number) {
    const socket = new QSslSocket(this);
    socket.setSslConfiguration(configuration(certificates().server));
    socket.setSocketDescriptor(descriptor);
    this.addPendingConnection(socket);
  }
}

export function names(errors: QSslError[]): string[] {
  return errors.map((error) => QSslError.SslError[error.error()]);
}

export function logSslSignals(socket: QSslSocket): string[] {
  const log = logSignals(socket);
  socket.modeChanged.connect((mode) => log.push(`modeChanged(${QSslSocket.SslMode[mode]})`));
  socket.encrypted.connect(() => log.push('encrypted'));
  socket.bytesWritten.connect((count) => log.push(`bytesWritten(${count})`));
  socket.peerVerifyError.connect((error) => log.push(`peerVerifyError(${names([error]).join()})`));
  socket.sslErrors.connect((errors) => log.push(`sslErrors(${names(errors).join()})`));
  return log;
}

export function closed(socket: QSslSocket): Promise<void> {
  return eventually(() => socket.state() === QSslSocket.UnconnectedState);
}

export const CLOSING = [
  'stateChanged(ClosingState)',
  'stateChanged(UnconnectedState)',
  'readChannelFinished',
  'disconnected',
];
