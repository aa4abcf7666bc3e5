import { inNextTurn, Timeout } from '../../core/event-loop.js';
import { kTransport } from '../../core/internal.js';
import type { Connection, Signal } from '../../core/signal.js';
import type { QLocalSocket } from '../../network/local/qlocalsocket.js';
import type { QTcpSocket } from '../../network/qtcpsocket.js';
import { quoted } from '../../rpc/errors.js';
import type { Address } from '../../rpc/remote-objects/address.js';
import {
  QRemoteObjectNode,
  type QAbstractItemModelReplica,
  type QRemoteObjectDynamicReplica,
} from '../../rpc/remote-objects/index.js';
import type { RemoteObjectInfo, RemotePod } from '../../rpc/remote-objects/interface-types.js';
import { whyNotConnected } from '../sockets.js';
import type { Terminal } from '../terminal.js';
import { choices } from './members.js';

/** A host's address, and how it was typed. */
export interface Host {
  readonly where: string;
  readonly address: Address;
}

/** What every action is given. */
export interface Context {
  readonly visit: Visit;
  readonly terminal: Terminal;
  readonly json: boolean;
  /** The most signals or rows to print. */
  readonly count: number;
  /** Those of `--pod`. A Qt host does not describe a POD that is only used inside containers. */
  readonly pods: readonly RemotePod[];
}

/** One connection to a host. The socket is our own, because a node would try again for ever and not say why. */
export class Visit {
  /** Whether the host has sent something that could not be used. */
  hasFaults = false;
  readonly #host: Host;
  readonly #timeout: number;
  readonly #node = new QRemoteObjectNode();
  readonly #socket: QTcpSocket | QLocalSocket;
  readonly #dial: () => void;
  /** Rejects when there is nothing more to wait for. */
  readonly #lost: Promise<never>;
  #lose: (reason: Error) => void = () => undefined;

  /** `timeout` is in milliseconds, and -1 is for ever. */
  constructor(host: Host, timeout: number, terminal: Terminal) {
    const dialer = host.address.dialer(this.#node);
    this.#host = host;
    this.#timeout = timeout;
    this.#socket = dialer.socket as QTcpSocket | QLocalSocket;
    this.#dial = () => dialer.dial();
    this.#lost = new Promise((_, reject) => (this.#lose = reject));
    this.#lost.catch(() => undefined);
    this.#node.setRequestTimeout(-1);
    this.#node.errorOccurred.connect((code, error) => {
      this.hasFaults = true;
      if (code === QRemoteObjectNode.ProtocolMismatch) this.#lose(error);
      else terminal.note(error.message);
    });
    // A node that refuses the host closes the connection first, and says why afterwards.
    this.#socket.disconnected.connect(() => {
      inNextTurn(() => this.#lose(new Error(`The connection to ${host.where} has ended`)));
    });
  }

  /** Connects, and gives what the host offers. */
  async list(): Promise<RemoteObjectInfo[]> {
    const { where } = this.#host;
    const listed = nextOf(this.#node.instancesChanged);
    this.#node.addClientSideConnection(this.#socket);
    this.#dial();
    if (!(await this.#socket.waitForConnectedAsync(this.#timeout))) {
      throw new Error(`Cannot connect to ${where}: ${whyNotConnected(this.#socket)}`);
    }
    await this.wait(listed, `${where} sent no list of objects`, 'Is it a host of Qt Remote Objects, without TLS?');
    return this.#node.remoteObjects();
  }

  /** Connects, and gives what the host tells of an object. */
  async find(name: string): Promise<RemoteObjectInfo> {
    const list = await this.list();
    const found = list.find((info) => info.name === name);
    if (found) return found;
    throw new Error(`${this.#host.where} has no object ${quoted(name)}. ${choices(list.map((info) => info.name))}`);
  }

  acquireModel(name: string): QAbstractItemModelReplica {
    return this.#node.acquireModel(name);
  }

  /** Gives a replica that is valid. */
  async acquire(name: string): Promise<QRemoteObjectDynamicReplica> {
    const replica = this.#node.acquireDynamic(name);
    await this.wait(nextOf(replica.initialized), `${quoted(name)} was not sent`);
    replica.stateChanged.connect(() => {
      inNextTurn(() => this.#lose(new Error(`${this.#host.where} no longer offers ${quoted(name)}`)));
    });
    return replica;
  }

  /** Rejects if the host is lost first. */
  whileConnected<T>(promise: Promise<T>): Promise<T> {
    return Promise.race([promise, this.#lost]);
  }

  /** Also rejects after the timeout, saying `what` did not happen. */
  wait<T>(promise: Promise<T>, what: string, hint = ''): Promise<T> {
    return this.#inTime(this.whileConnected(promise), what, hint);
  }

  async #inTime<T>(promise: Promise<T>, what: string, hint = ''): Promise<T> {
    let timer: Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      const message = `${what} within ${this.#timeout} ms${hint && `. ${hint}`}`;
      if (this.#timeout !== -1) timer = new Timeout(() => reject(new Error(message)), this.#timeout);
    });
    try {
      return await Promise.race([promise, late]);
    } finally {
      timer?.cancel();
    }
  }

  /** Nothing answers a method without a result. After a half-close, the host's close shows that it has read to the end. */
  async takeLeave(): Promise<void> {
    const socket = this.#socket;
    const stalled = `${this.#host.where} did not read the call`;
    while (socket.bytesToWrite() > 0) await this.wait(nextOf(socket.bytesWritten), stalled);
    const ended = nextOf(socket.disconnected);
    socket[kTransport]?.endWrites();
    await this.#inTime(ended, stalled);
  }

  close(): void {
    this.#socket.abort();
    this.#node.destroy();
  }
}

export function nextOf<Args extends unknown[]>(signal: Signal<Args>): Promise<Args> {
  return new Promise((resolve) => {
    const connection: Connection = signal.connect((...args) => {
      connection.disconnect();
      resolve(args);
    });
  });
}
