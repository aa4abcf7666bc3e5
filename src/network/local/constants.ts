import { QIODevice } from '../../io/qiodevice.js';

/** Where a local socket is in its life. The numbers are QAbstractSocket's. */
export enum LocalSocketState {
  UnconnectedState = 0,
  ConnectingState = 2,
  ConnectedState = 3,
  ClosingState = 6,
}

/** What went wrong with a local socket. The numbers are QAbstractSocket's. */
export enum LocalSocketError {
  ConnectionRefusedError = 0,
  PeerClosedError = 1,
  ServerNotFoundError = 2,
  SocketAccessError = 3,
  SocketResourceError = 4,
  SocketTimeoutError = 5,
  DatagramTooLargeError = 6,
  ConnectionError = 7,
  UnsupportedSocketOperationError = 10,
  OperationError = 19,
  UnknownSocketError = -1,
}

/** The flags of `QLocalSocket.setSocketOptions`. */
export enum LocalSocketOption {
  NoOptions = 0,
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
