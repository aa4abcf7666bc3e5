import type { QObject } from '../core/qobject.js';
import { formatEndpoint } from '../engine/endpoint.js';
import { QLocalServer } from '../network/local/qlocalserver.js';
import type { QLocalSocket } from '../network/local/qlocalsocket.js';
import { QTcpServer } from '../network/qtcpserver.js';
import { QTcpSocket } from '../network/qtcpsocket.js';
import { QxtRPCService } from '../rpc/qxt/qxtrpcservice.js';
import { QHostAddress } from '../values/qhostaddress.js';
import { ExitCode, UsageError } from './errors.js';
import type { Dialect } from './frames.js';
import { callToJson, callToText, type Call } from './notation.js';
import { parseCommandLine, parseCount, parseEndpoint, parseLocalName, type LocalName } from './options.js';
import { followFrames, routeWarnings } from './rpc-reporting.js';
import type { Terminal } from './terminal.js';

const LOOPBACK = '127.0.0.1';

function parseAddress(where: string): { address: QHostAddress; port: number } {
  const { host, port } = parseEndpoint(/^-?\d+$/.test(where) ? `${LOOPBACK}:${where}` : where, 0);
  const address = new QHostAddress(host === 'localhost' ? LOOPBACK : host);
  if (address.isNull()) throw new UsageError(`The host must be an IP address or localhost, not '${host}'`);
  return { address, port };
}

/** A server that is listening, and its address in words. */
type Listening = [server: QTcpServer | QLocalServer, where: string];

function listenOnPort(where: string): Listening {
  const { address, port } = parseAddress(where);
  const server = new QTcpServer();
  if (server.listen(address, port)) return [server, formatEndpoint({ address, port: server.serverPort() })];
  throw new Error(`Cannot listen on ${formatEndpoint({ address, port })}: ${server.errorString()}`);
}

function listenLocally({ serverName, isAbstract }: LocalName): Listening {
  const scheme = isAbstract ? 'localabstract' : 'local';
  const server = new QLocalServer();
  if (isAbstract) server.setSocketOptions(QLocalServer.AbstractNamespaceOption);
  if (server.listen(serverName)) return [server, `${scheme}:${server.fullServerName()}`];
  throw new Error(`Cannot listen on ${scheme}:${serverName}: ${server.errorString()}`);
}

function describePeer(socket: QTcpSocket | QLocalSocket): string {
  if (socket instanceof QTcpSocket) return formatEndpoint({ address: socket.peerAddress(), port: socket.peerPort() });
  const pid = socket.peerCredentials()?.pid;
  return pid ? `process ${pid}` : 'this machine';
}

/** Each client has a service of its own, because each may speak another dialect. */
function serve(
  server: QObject,
  socket: QTcpSocket | QLocalSocket,
  dialect: Partial<Dialect>,
  note: (message: string) => void,
  onCall: (call: Call) => void,
): void {
  note(`Connected from ${describePeer(socket)}`);
  const service = new QxtRPCService(socket, server);
  const serializer = followFrames(service, socket, dialect, { doubt: note, fault: note });
  let described = '';
  service.callReceived.connect((name, args) => {
    const description = serializer.describe();
    if (description !== described) note(`Uses ${(described = description)}`);
    onCall({ name, args });
  });
  socket.disconnected.connect(service, () => {
    note('Disconnected');
    service.deleteLater();
  });
}

/** `qtnet listen`: prints the calls that arrive, until it is told to stop. */
export async function listen(args: string[], terminal: Terminal): Promise<ExitCode> {
  const { values, positionals, dialect } = parseCommandLine(args, { count: { type: 'string' } });
  const [wanted = '0', ...extra] = positionals;
  if (extra.length > 0) throw new UsageError(`Expected one [HOST:]PORT or local:NAME, not '${positionals.join(' ')}'`);
  const localName = parseLocalName(wanted);
  let remaining = parseCount(values.count);

  routeWarnings(terminal);
  const [server, where] = localName ? listenLocally(localName) : listenOnPort(wanted);

  return new Promise((resolve) => {
    const end = (code: ExitCode): void => {
      remaining = 0;
      stopWatching();
      server.deleteLater();
      resolve(code);
    };
    const stop = (): void => end(ExitCode.Success);
    const print = (client: number, call: Call): void => {
      if (remaining <= 0) return;
      terminal.print(values.json ? JSON.stringify({ client, ...callToJson(call) }) : `#${client} ${callToText(call)}`);
      if (--remaining <= 0) stop();
    };

    let clientCount = 0;
    server.newConnection.connect(() => {
      const socket = server.nextPendingConnection();
      if (!socket) return;
      const client = ++clientCount;
      const note = (message: string): void => terminal.note(`#${client} ${message}`);
      serve(server, socket, dialect, note, (call) => print(client, call));
    });
    if (server instanceof QTcpServer) {
      server.acceptError.connect(() => {
        terminal.note(`Cannot accept a connection: ${server.errorString()}`);
        end(ExitCode.Failure);
      });
    }
    const stopWatching = terminal.onStop(stop);
    terminal.note(`Listening on ${where}`);
  });
}
