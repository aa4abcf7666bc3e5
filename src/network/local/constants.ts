import { QIODevice } from '../../io/qiodevice.js';

/** The states of a local socket. The numbers are the same as QAbstractSocket's. */
export enum LocalSocketState {
  /** There is no connection, and none is being made. */
  UnconnectedState = 0,
  /** The connection is being made. */
  ConnectingState = 2,
  /** The connection is up, and can carry data. */
  ConnectedState = 3,
  /** The socket is sending what is left to send, and will then close. */
  ClosingState = 6,
}

/** What went wrong with a local socket. The numbers are QAbstractSocket's. */
export enum LocalSocketError {
  /** The socket file is there but no server is listening on it, or there is no such abstract name. */
  ConnectionRefusedError = 0,
  /** The other end has closed the connection. */
  PeerClosedError = 1,
  /** There is nothing of that name, or the name is too long. */
  ServerNotFoundError = 2,
  /** The server's access options keep this user out. */
  SocketAccessError = 3,
  /** The process or the system has run out of descriptors or memory. */
  SocketResourceError = 4,
  /** A wait, or an attempt to connect, has run out of time. */
  SocketTimeoutError = 5,
  /** A message was larger than the system can send. */
  DatagramTooLargeError = 6,
  /** The connection has failed. */
  ConnectionError = 7,
  /** The system or this kind of socket cannot do what was asked. */
  UnsupportedSocketOperationError = 10,
  /** The call is not allowed in the socket's present state. */
  OperationError = 19,
  /** There has been no error, or one that has no other name. */
  UnknownSocketError = -1,
}

/** The flags of `QLocalSocket.setSocketOptions`. */
export enum LocalSocketOption {
  /** The name stands for a socket file, or on Windows for a pipe. */
  NoOptions = 0,
  /** On Linux, the name is an abstract one, which has no file. */
  AbstractNamespaceOption = 1,
}

/** QLocalSocket's enums, and their members spelled as C++ spells them: `QLocalSocket.ConnectedState`. */
export abstract class LocalSocketConstants extends QIODevice {
  static readonly LocalSocketState = LocalSocketState;
  static readonly UnconnectedState = LocalSocketState.UnconnectedState;
  static readonly ConnectingState = LocalSocketState.ConnectingState;
  static readonly ConnectedState = LocalSocketState.ConnectedState;
  static readonly ClosingState = LocalSocketState.ClosingState;

  static readonly LocalSocketError = LocalSocketError;
  static readonly ConnectionRefusedError = LocalSocketError.ConnectionRefusedError;
  static readonly PeerClosedError = LocalSocketError.PeerClosedError;
  static readonly ServerNotFoundError = LocalSocketError.ServerNotFoundError;
  static readonly SocketAccessError = LocalSocketError.SocketAccessError;
  static readonly SocketResourceError = LocalSocketError.SocketResourceError;
  static readonly SocketTimeoutError = LocalSocketError.SocketTimeoutError;
  static readonly DatagramTooLargeError = LocalSocketError.DatagramTooLargeError;
  static readonly ConnectionError = LocalSocketError.ConnectionError;
  static readonly UnsupportedSocketOperationError = LocalSocketError.UnsupportedSocketOperationError;
  static readonly OperationError = LocalSocketError.OperationError;
  static readonly UnknownSocketError = LocalSocketError.UnknownSocketError;

  static readonly SocketOption = LocalSocketOption;
  static readonly NoOptions: number = LocalSocketOption.NoOptions;
  static readonly AbstractNamespaceOption: number = LocalSocketOption.AbstractNamespaceOption;
}
