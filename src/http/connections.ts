// Node's HTTP agent over QTcpSockets, which is what gives the client every kind of proxy.
// Node's HTTP modules are loaded at the first request, so a program that makes none does not pay for them.
import type { Agent, ClientRequest, ClientRequestArgs } from 'node:http';
import type { Duplex } from 'node:stream';
import type { ConnectionOptions } from 'node:tls';
import { QHostAddress } from '../core/qhostaddress.js';
import { QTcpSocket } from '../network/qtcpsocket.js';
import { SocketOption } from '../engine/socket-types.js';
import { toHandshakeError } from './network-errors.js';

/** As in Qt. */
const CONNECTIONS_PER_HOST = 6;
const IDLE_MSECS = 120_000;

/** While more connections than this are open, none is kept for another request. */
const MOST_KEPT = 128;
const MAX_HEAD_SIZE = 256 * 1024;

const handshakeErrors = new WeakSet<Error>();

/** Where a connection goes, and how. */
export interface Destination {
  /** Requests with the same key may share a connection. */
  readonly key: string;
  readonly host: string;
  readonly port: number;
  /** Null for plain HTTP. */
  readonly tls: ConnectionOptions | null;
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
  idleTimer: NodeJS.Timeout | null;
}

/** A manager's connections. An idle one does not keep the process alive. */
export class Connections {
  readonly #open = new Map<Duplex, Connection>();
  #agent: Agent | undefined;

  /** A request whose head is as `options` say and nothing more. */
  request(destination: Destination, options: Pick<ClientRequestArgs, 'method' | 'path' | 'headers'>): ClientRequest {
    const agent = (this.#agent ??= this.#makeAgent());
    const all = { ...options, agent, destination, setHost: false, maxHeaderSize: MAX_HEAD_SIZE };
    return process.getBuiltinModule('node:http').request(all);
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
    const socket = new QTcpSocket();
    destination.prepare(socket);
    socket.setSocketOption(SocketOption.LowDelayOption, true);
    socket.connectToHost(destination.host, destination.port);
    // The agent expects `ref`, as on a socket of Node's.
    const plain = Object.assign(socket.toDuplex(), { allowHalfOpen: false, ref: () => socket.ref() });
    // A socket takes bytes while it connects, but they must not count as sent yet.
    plain.cork();
    socket.connected.connect(() => plain.uncork());
    const stream = destination.tls ? encrypt(plain, destination.host, destination.tls) : plain;
    this.#open.set(stream, { socket, idleTimer: null });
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
    clearTimeout(connection.idleTimer ?? undefined);
    connection.idleTimer = isIdle ? setTimeout(() => stream.destroy(), IDLE_MSECS).unref() : null;
    if (isIdle) connection.socket.unref();
    else connection.socket.ref();
    return true;
  }
}

function encrypt(plain: Duplex, host: string, options: ConnectionOptions): Duplex {
  const name = new QHostAddress(host).isNull() ? { servername: host.replace(/\.$/, '') } : {};
  const tls = process.getBuiltinModule('node:tls');
  const stream = tls.connect({ ...options, ...name, host, socket: plain, ALPNProtocols: ['http/1.1'] });
  const note = (error: Error): void => void handshakeErrors.add(error);
  return stream.once('error', note).once('secureConnect', () => stream.off('error', note));
}

/** Tells an error of a request that came from the TLS handshake from any other. */
export function explainRequestError(error: Error): Error {
  return handshakeErrors.has(error) ? toHandshakeError(error) : error;
}
