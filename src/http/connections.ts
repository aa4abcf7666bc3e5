// Node's HTTP agent over QTcpSockets, which is what gives the client every kind of proxy.
// Node's HTTP modules are loaded at the first request, so a program that makes none does not pay for them.
import type { Agent, ClientRequest, ClientRequestArgs } from 'node:http';
import type { Duplex } from 'node:stream';
import { Timeout } from '../core/event-loop.js';
import { SocketOption } from '../engine/socket-types.js';
import { QTcpSocket } from '../network/qtcpsocket.js';
import type { QSslConfiguration } from '../tls/qsslconfiguration.js';
import type { QSslError } from '../tls/qsslerror.js';
import { QSslSocket } from '../tls/qsslsocket.js';

/** As in Qt. */
const CONNECTIONS_PER_HOST = 6;
const IDLE_MSECS = 120_000;

/** While more connections than this are open, none is kept for another request. */
const MOST_KEPT = 128;
const MAX_HEAD_SIZE = 256 * 1024;

/** Hears of the faults of a server's certificate, and gives those that are waived. */
export type SslErrorJudge = (errors: QSslError[]) => readonly QSslError[];

/** Where a connection goes, and how. */
export interface Destination {
  /** Requests with the same key may share a connection. */
  readonly key: string;
  readonly host: string;
  readonly port: number;
  /** Null for plain HTTP. */
  readonly ssl: QSslConfiguration | null;
  /** Sets the proxy of a new socket. */
  prepare(socket: QTcpSocket): void;
}

/** Documented by Node, but missing from its typings. */
interface AgentHooks {
  reuseSocket(stream: Duplex, request: ClientRequest): void;
}

interface Connection {
  readonly socket: QTcpSocket;
  /** Runs while it waits for another request. */
  idleTimer: Timeout | null;
  /** That of the request which has the connection, and which need not be the one that it was opened for. */
  judge: SslErrorJudge | null;
}

/** A manager's connections. An idle one does not keep the process alive. */
export class Connections {
  readonly #open = new Map<Duplex, Connection>();
  #agent: Agent | undefined;

  /** A request whose head is as `options` say and nothing more. */
  request(
    destination: Destination,
    options: Pick<ClientRequestArgs, 'method' | 'path' | 'headers'>,
    judge: SslErrorJudge,
  ): ClientRequest {
    const agent = (this.#agent ??= this.#makeAgent());
    const all = { ...options, agent, destination, setHost: false, maxHeaderSize: MAX_HEAD_SIZE };
    const request = process.getBuiltinModule('node:http').request(all);
    return request.once('socket', (stream) => {
      const connection = this.#open.get(stream);
      if (connection) connection.judge = judge;
    });
  }

  closeIdle(): void {
    for (const [stream, { idleTimer }] of this.#open) if (idleTimer) stream.destroy();
  }

  closeAll(): void {
    // Each closed connection would be replaced for a request that is still queued.
    const queues = this.#agent?.requests ?? {};
    for (const key of Object.keys(queues)) Reflect.deleteProperty(queues, key);
    for (const [stream, { socket }] of this.#open) {
      stream.destroy();
      socket.destroy();
    }
  }

  #makeAgent(): Agent {
    const { Agent } = process.getBuiltinModule('node:http');
    const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS_PER_HOST });
    const reuseSocket = (agent as Agent & AgentHooks).reuseSocket.bind(agent);
    return Object.assign(agent, {
      getName: ({ destination }: { destination: Destination }) => destination.key,
      createConnection: ({ destination }: { destination: Destination }) => this.#connect(destination),
      keepSocketAlive: (stream: Duplex) => this.#open.size <= MOST_KEPT && this.#setIdle(stream, true),
      reuseSocket: (stream: Duplex, request: ClientRequest) => {
        reuseSocket(stream, request);
        this.#setIdle(stream, false);
      },
    });
  }

  #connect(destination: Destination): Duplex {
    const socket = startSocket(destination);
    const stream = Object.assign(socket.toDuplex(), { allowHalfOpen: false });
    const connection: Connection = { socket, idleTimer: null, judge: null };
    this.#open.set(stream, connection);
    // A socket takes bytes while it connects, but they must not count as sent yet.
    stream.cork();
    (socket instanceof QSslSocket ? socket.encrypted : socket.connected).connect(() => stream.uncork());
    if (socket instanceof QSslSocket) {
      socket.sslErrors.connect((errors) => {
        // One request's waiver is not another's, so the connection is not used again.
        stream.prependListener('free', () => stream.destroy());
        socket.ignoreSslErrors(connection.judge?.(errors) ?? []);
      });
    }
    stream.once('close', () => {
      this.#setIdle(stream, false);
      this.#open.delete(stream);
      socket.destroy();
    });
    return stream;
  }

  #setIdle(stream: Duplex, isIdle: boolean): boolean {
    const connection = this.#open.get(stream);
    if (!connection) return false;
    connection.idleTimer?.cancel();
    connection.judge = null;
    connection.idleTimer = isIdle ? new Timeout(() => stream.destroy(), IDLE_MSECS).unref() : null;
    if (isIdle) connection.socket.unref();
    else connection.socket.ref();
    return true;
  }
}

function startSocket(destination: Destination): QTcpSocket {
  const { host, port, ssl } = destination;
  const socket = ssl ? new QSslSocket() : new QTcpSocket();
  destination.prepare(socket);
  socket.setSocketOption(SocketOption.LowDelayOption, true);
  if (ssl && socket instanceof QSslSocket) {
    socket.setSslConfiguration(ssl);
    socket.connectToHostEncrypted(host, port);
  } else {
    socket.connectToHost(host, port);
  }
  return socket;
}
