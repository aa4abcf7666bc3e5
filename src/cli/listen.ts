import { formatEndpoint } from '../engine/endpoint.js';
import { QTcpServer } from '../network/qtcpserver.js';
import type { QTcpSocket } from '../network/qtcpsocket.js';
import { QxtRPCService } from '../rpc/qxt/qxtrpcservice.js';
import { QHostAddress } from '../values/qhostaddress.js';
import { ExitCode, UsageError } from './errors.js';
import type { Dialect } from './frames.js';
import { callToJson, callToText, type Call } from './notation.js';
import { parseCommandLine, parseCount, parseEndpoint } from './options.js';
import { followFrames, routeWarnings } from './rpc-reporting.js';
import type { Terminal } from './terminal.js';

const LOOPBACK = '127.0.0.1';
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

function parseAddress(positionals: string[]): { address: QHostAddress; port: number } {
  const [where = '0', ...extra] = positionals;
  if (extra.length > 0) throw new UsageError(`Expected one [HOST:]PORT, not '${positionals.join(' ')}'`);
  const { host, port } = parseEndpoint(/^-?\d+$/.test(where) ? `${LOOPBACK}:${where}` : where, 0);
  const address = new QHostAddress(host === 'localhost' ? LOOPBACK : host);
  if (address.isNull()) throw new UsageError(`The host must be an IP address or localhost, not '${host}'`);
  return { address, port };
}

/** Each client has a service of its own, because each may speak another dialect. */
function serve(
  server: QTcpServer,
  socket: QTcpSocket,
  dialect: Partial<Dialect>,
  note: (message: string) => void,
  onCall: (call: Call) => void,
): void {
  note(`Connected from ${formatEndpoint({ address: socket.peerAddress(), port: socket.peerPort() })}`);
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
  const { address, port } = parseAddress(positionals);
  let remaining = parseCount(values.count);

  routeWarnings(terminal);
  const server = new QTcpServer();
  if (!server.listen(address, port)) {
    throw new Error(`Cannot listen on ${formatEndpoint({ address, port })}: ${server.errorString()}`);
  }

  return new Promise((resolve) => {
    const end = (code: ExitCode): void => {
      remaining = 0;
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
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
    server.acceptError.connect(() => {
      terminal.note(`Cannot accept a connection: ${server.errorString()}`);
      end(ExitCode.Failure);
    });
    terminal.closed.addEventListener('abort', stop);
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
    terminal.note(`Listening on ${formatEndpoint({ address, port: server.serverPort() })}`);
  });
}
