import type { Deadline } from '../core/deadline.js';
import type { WriteQueue } from '../io/write-queue.js';
import type { QAuthenticator } from '../values/qauthenticator.js';
import type { QHostAddress } from '../values/qhostaddress.js';
import type { QNetworkProxy } from '../values/qnetworkproxy.js';
import type { Endpoint } from './endpoint.js';
import type { Failure } from './failures.js';
import type { OptionValue, RawOption } from './native/socket-options.js';
import type { SocketOption, SocketState } from './socket-types.js';

/** A call failed, and the engine's `failure` says why. */
export const FAILED = -1;
/** There is nothing to read just now. */
export const WOULD_BLOCK = -2;
/** The peer has closed its half of the stream. */
export const END_OF_STREAM = -3;

/** Whether the descriptor of a closed connection stays open, out of sight, so that the peer gets all that was sent. */
export enum Linger {
  /** An abort. */
  Never,
  /** An orderly close. */
  UntilDelivered,
  /** For a peer that may write at any time, and gives up what it has not read when that fails. */
  UntilPeerCloses,
}

/** The state machine above an engine. Any of these calls may close the engine. */
export interface EngineReceiver {
  /** Level-triggered while read notification is on. For a listening engine it means a new connection. */
  onReadable(): void;
  /** Level-triggered while write notification is on. */
  onWritable(): void;
  /** The engine has left ConnectingState, for better or worse. Needs write notification to be on. */
  onConnectFinished(): void;
  /** How many bytes the next `onReadable` will take, if it takes them at once. The engine may fetch them early. */
  readRoom?(): number;
  /** The queue that the next `onWritable` will send, if nobody has to hear of it. The engine may send from it early. */
  quietQueue?(): WriteQueue | null;
  /** Gives the user a chance to fill in `authenticator`. */
  onProxyAuthenticationRequired(proxy: QNetworkProxy, authenticator: QAuthenticator): void;
}

/** A datagram and what is known about it. */
export interface Datagram {
  readonly data: Buffer;
  /** The sender of one that was received; the destination of one to send, where a null address means the peer. */
  readonly remote: Endpoint;
  /** The address that it was sent to, or is to be sent from. May be null. */
  readonly localAddress: QHostAddress;
  /** Whether `localAddress` is one that many share, such as a subnet's broadcast address, and so cannot be sent from. */
  readonly isToMany?: boolean;
  /** 0 if unknown. */
  readonly interfaceIndex: number;
  /** -1 if unknown. */
  readonly hopLimit: number;
}

/** What only a UDP engine does. */
export interface DatagramPort {
  /** The next datagram, which stays pending. An error that is waiting, such as a port unreachable, is dropped. */
  peek(): Datagram | null;
  /** Null on failure, and if nothing has come, which leaves the engine's `failure` as it was. */
  receive(): Datagram | null;
  /** Gives the count, or `FAILED`. */
  send(datagram: Datagram): number;
  setMembership(group: QHostAddress, interfaceIndex: number, join: boolean): boolean;
}

/** One socket, direct or through a proxy. It buffers nothing for its user, emits nothing and blocks only in its waits. */
export interface SocketEngine {
  receiver: EngineReceiver;
  /** Unconnected, Connecting, Connected, Bound or Listening. */
  readonly state: SocketState;
  /** Why the last call that failed did so. */
  readonly failure: Failure;
  /** False if it could not be opened, and after `close`. */
  readonly isValid: boolean;
  /** -1 if it has none. */
  readonly descriptor: number;
  /** Set once the program knows a listener's descriptor: a child process may get it, and change its mode. */
  isShared?: boolean;
  readonly local: Endpoint;
  readonly peer: Endpoint;
  readonly datagrams: DatagramPort | null;

  /**
   * True if it connected at once. Otherwise `state` tells whether it is connecting or has failed.
   * Only the engine of a route that resolves names is given one.
   */
  connect(host: QHostAddress | string, port: number): boolean;
  bind(address: QHostAddress, port: number, mode: number): boolean;
  listen(backlog: number): boolean;
  /** A descriptor for `adoptEngine`, or `FAILED`, which is a TemporaryError if nobody is waiting. */
  accept(): number;

  /** Gives the count, `WOULD_BLOCK`, `END_OF_STREAM` or `FAILED`. It does not call the receiver. */
  read(target: Buffer, start: number, end: number): number;
  /** A short cut for `read`: all that has come, if the engine holds it in a Buffer that the caller may keep. */
  takeFetched?(maxSize: number): Buffer | null;
  /** Gives the count, which is 0 if there is no room, or `FAILED`. It does not change the queue or call the receiver. */
  write(data: Buffer | WriteQueue): number;
  /** Sends from the receiver's `quietQueue` now. A failure is left for `write` to meet. */
  sendEarly?(): void;
  /** The bytes that `read` would give now; for UDP, the size of the next datagram. */
  bytesAvailable(): number;
  /** Bytes that `write` took and that closing now would lose. `onWritable` follows when they have left. */
  bytesToWrite(): number;
  shutdownWrites(): void;
  /**
   * From now on a write that meets the peer's close gives 0, and no write notification follows. The close is left for
   * `read`, which gives all that came before it first. Only for a user who reads to the end, and never blocks.
   */
  leaveCloseToReads(): void;

  setReadNotification(enabled: boolean): void;
  setWriteNotification(enabled: boolean): void;
  /** Whether it keeps the process alive. */
  setReferenced(isReferenced: boolean): void;

  /** Blocks for `READABLE` or `WRITABLE`. Gives those that are ready, 0 at the deadline, or `FAILED`. */
  wait(events: number, deadline: Deadline): number;
  /** Blocks until it has left ConnectingState, without `onConnectFinished`. False at the deadline. */
  waitForConnect(deadline: Deadline): boolean;

  /** On failure it warns. */
  setOption(option: SocketOption | RawOption, value: OptionValue): boolean;
  /** A number, or with `length` up to that many bytes; null if there is no such option. */
  option(option: SocketOption | RawOption, length?: number): number | Buffer | null;

  /** Frees the descriptor after a failed connect or bind. The engine stays valid, as Qt's does, but every transfer fails. */
  retire(): void;
  /** A layer passes `linger` down, after its own last bytes. */
  close(linger?: Linger): void;
}
