import { inspect } from 'node:util';
import { checkInteger, describe, MAX_INT32 } from '../../core/checks.js';
import { Deadline, type TimeoutFlag } from '../../core/deadline.js';
import { qWarning } from '../../core/messages.js';
import { Signal } from '../../core/signal.js';
import type { Failure } from '../../engine/failures.js';
import { setAlarm } from '../../engine/native/alarms.js';
import { Errno } from '../../engine/native/errno.js';
import { listenLocal, serverAddressOf, type LocalAddress } from '../../engine/native/local.js';
import { adoptEngine } from '../../engine/routes.js';
import { SocketError, SocketState } from '../../engine/socket-types.js';
import { Acceptor, NO_FAILURE, RETRY_ACCEPT_MSECS, waitToAccept } from '../acceptor.js';
import { kAcceptor, mayListen, StreamServer } from '../stream-server.js';
import { listenFailure } from './failures.js';
import { addressOf, checkServerName, HAS_ABSTRACT_NAMESPACE, nameOf, USES_NAMED_PIPES } from './names.js';
import { QLocalSocket } from './qlocalsocket.js';
import { claimSocketFile, removeSocketFile } from './socket-file.js';

/** The flags of `QLocalServer.setSocketOptions`, to be or-ed together. */
export enum LocalServerOption {
  /** The umask decides who may connect. */
  NoOptions = 0,
  /** The server's own user may connect. */
  UserAccessOption = 1,
  /** The server's group may connect. */
  GroupAccessOption = 2,
  /** Users outside the server's user and group may connect. */
  OtherAccessOption = 4,
  /** Everybody may connect. */
  WorldAccessOption = 7,
  /** On Linux, listens on an abstract name, which has no file and which any process can reach. */
  AbstractNamespaceOption = 8,
}

const WORLD_ACCESS: number = LocalServerOption.WorldAccessOption;
const ABSTRACT_NAMESPACE: number = LocalServerOption.AbstractNamespaceOption;

/** Listens for connections from this machine, under a name, and queues them. While it listens it keeps the process alive. */
export class QLocalServer extends StreamServer {
  static readonly SocketOption = LocalServerOption;
  static readonly NoOptions: number = LocalServerOption.NoOptions;
  static readonly UserAccessOption: number = LocalServerOption.UserAccessOption;
  static readonly GroupAccessOption: number = LocalServerOption.GroupAccessOption;
  static readonly OtherAccessOption: number = LocalServerOption.OtherAccessOption;
  static readonly WorldAccessOption: number = LocalServerOption.WorldAccessOption;
  static readonly AbstractNamespaceOption: number = LocalServerOption.AbstractNamespaceOption;

  /** @internal */
  readonly [kAcceptor]: Acceptor<QLocalSocket> = new Acceptor(() => void this.#acceptOne());
  #options: number = LocalServerOption.NoOptions;
  #serverName = '';
  #fullServerName = '';
  #removeFile: (() => void) | null = null;
  #hasWarned = false;
  #newConnection: Signal | undefined;

  /**
   * Deletes the socket file that a server of that name has left behind. Returns false if that fails, or the file is no
   * socket.
   */
  static removeServer(name: string): boolean {
    checkServerName(name);
    return removeSocketFile(addressOf(name, false));
  }

  /** Emitted when a socket has joined the queue. */
  get newConnection(): Signal {
    return (this.#newConnection ??= new Signal(this, 'newConnection()'));
  }

  /**
   * Starts to listen. The name is a full path, or a plain name for a file in the temporary folder. Given a descriptor
   * that is already listening, the server takes that over. If this returns false, `serverError()` and `errorString()`
   * say why.
   */
  listen(nameOrDescriptor: string | number): boolean {
    if (typeof nameOrDescriptor === 'number') checkInteger('descriptor', nameOrDescriptor, -1, MAX_INT32);
    else checkServerName(nameOrDescriptor);
    if (!mayListen(this, 'QLocalServer.listen')) return false;
    return typeof nameOrDescriptor === 'number' ? this.#adopt(nameOrDescriptor) : this.#listenAs(nameOrDescriptor);
  }

  /**
   * Stops listening, deletes the socket file, and destroys the sockets that are still queued. Sockets that you took
   * with `nextPendingConnection` stay open.
   */
  close(): void {
    if (!this.isListening()) return;
    this.#removeFile?.();
    this.#removeFile = null;
    this.#serverName = this.#fullServerName = '';
    this[kAcceptor].failure = NO_FAILURE;
    this[kAcceptor].close();
  }

  /** The name that it listens under, or an empty one. */
  serverName(): string {
    return this.#serverName;
  }

  /** The path that it listens on, or an empty one. */
  fullServerName(): string {
    return this.#fullServerName;
  }

  /** Who may connect, and whether the name is abstract; `NoOptions` by default, which leaves access to the umask. */
  socketOptions(): number {
    return this.#options;
  }

  /** Sets `socketOptions()` for the next `listen`. */
  setSocketOptions(options: number): void {
    checkInteger('options', options, 0, WORLD_ACCESS | ABSTRACT_NAMESPACE);
    this.#options = options;
  }

  /** Takes the oldest queued socket, which stays a child of the server. */
  nextPendingConnection(): QLocalSocket | null {
    const socket = this[kAcceptor].pending.shift();
    if (socket && this.#hasRoom()) this[kAcceptor].engine?.setReadNotification(true);
    return socket ?? null;
  }

  /**
   * Blocks the thread until a new client connects. As in Qt, it returns whether any socket is queued afterwards. Pass
   * -1 for no timeout.
   */
  waitForNewConnection(msecs = 0, result?: TimeoutFlag): boolean {
    const deadline = new Deadline(msecs);
    const { engine } = this[kAcceptor];
    const ready = engine && waitToAccept(engine, deadline, () => this.#acceptOne());
    if (result) result.timedOut = ready === 0;
    return engine !== null && this.hasPendingConnections();
  }

  /**
   * Called with the descriptor of each new client. By default it makes a QLocalSocket and queues it. An override owns
   * the descriptor, and must give it to a socket or to a worker.
   */
  protected incomingConnection(descriptor: number): void {
    const socket = new QLocalSocket(this);
    socket.setSocketDescriptor(descriptor);
    this.addPendingConnection(socket);
  }

  /** Queues a socket for `nextPendingConnection`, and emits `newConnection`. */
  protected addPendingConnection(socket: QLocalSocket): void {
    if (!(socket instanceof QLocalSocket)) throw new TypeError(`Expected a QLocalSocket, not ${describe(socket)}`);
    this[kAcceptor].pending.push(socket);
    this.#newConnection?.emit();
  }

  /** @internal */
  [inspect.custom](): string {
    const status = this.isListening() ? `listening on ${JSON.stringify(this.#fullServerName)}` : 'not listening';
    return `${this.constructor.name}(${status}, ${this[kAcceptor].pending.length} pending)`;
  }

  #listenAs(name: string): boolean {
    if (name === '') return this.#fail(listenFailure(Errno.ENOENT));
    const address = addressOf(name, (this.#options & ABSTRACT_NAMESPACE) !== 0);
    // Anybody can reach an abstract name, and Qt gives the same access where there are none.
    const access =
      this.#options === ABSTRACT_NAMESPACE && !HAS_ABSTRACT_NAMESPACE ? WORLD_ACCESS : this.#options & WORLD_ACCESS;
    if (address.isAbstract && access !== 0 && access !== WORLD_ACCESS) {
      qWarning(
        'QLocalServer.listen',
        'Access options do not apply to an abstract name: check peerCredentials() instead',
      );
    }
    // With access options, Qt takes the place of whatever socket is there.
    if (access !== 0) removeSocketFile(address);
    const descriptor = listenLocal(address, this[kAcceptor].backlog, access);
    return descriptor < 0 ? this.#fail(listenFailure(descriptor)) : this.#start(descriptor, name, address);
  }

  #adopt(descriptor: number): boolean {
    if (USES_NAMED_PIPES)
      throw new Error('On Windows a local server is a named pipe, which has no descriptor to take over');
    const address = descriptor < 0 ? null : serverAddressOf(descriptor);
    if (!this.#start(descriptor, address ? nameOf(address) : '', address)) return false;
    if (address?.isAbstract) this.#options = ABSTRACT_NAMESPACE;
    return true;
  }

  #start(descriptor: number, name: string, address: LocalAddress | null): boolean {
    const engine = adoptEngine(descriptor, SocketState.ListeningState, this[kAcceptor]);
    if (!engine.isValid) return this.#fail(engine.failure);
    this.#serverName = name;
    this.#fullServerName = address?.path ?? '';
    this.#removeFile = address && claimSocketFile(address);
    this[kAcceptor].start(engine);
    engine.setReadNotification(this[kAcceptor].maxPending > 0);
    return true;
  }

  #fail(failure: Failure): false {
    this[kAcceptor].failure = failure;
    return false;
  }

  #hasRoom(): boolean {
    return this[kAcceptor].pending.length <= this[kAcceptor].maxPending;
  }

  /** False if nothing came of it: whoever was waiting has gone, or has to wait longer. */
  #acceptOne(): boolean {
    const acceptor = this[kAcceptor];
    const { engine } = acceptor;
    if (!engine) return true;
    const isOverride = this.incomingConnection !== QLocalServer.prototype.incomingConnection;
    const failure = acceptor.accept(engine, isOverride, (descriptor) => {
      this.#hasWarned = false;
      // Before the new socket is counted, as in Qt, whose queue grows two past its limit.
      engine.setReadNotification(this.#hasRoom());
      this.incomingConnection(descriptor);
    });
    if (!failure || failure.code === SocketError.TemporaryError) return !failure;
    if (!this.#hasWarned) qWarning('QLocalServer', `Cannot accept for now: ${failure.text}`);
    acceptor.failure = failure;
    engine.setReadNotification(false);
    this.#hasWarned = true;
    setAlarm(() => engine.setReadNotification(true), RETRY_ACCEPT_MSECS);
    return true;
  }
}
