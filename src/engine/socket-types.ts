// Qt's enums for sockets, with Qt's numbers.

/** The transport protocol of a socket. */
export enum SocketType {
  TcpSocket = 0,
  UdpSocket = 1,
  UnknownSocketType = -1,
}

/** Where a socket is in its life. */
export enum SocketState {
  UnconnectedState = 0,
  HostLookupState = 1,
  ConnectingState = 2,
  ConnectedState = 3,
  BoundState = 4,
  ListeningState = 5,
  ClosingState = 6,
}

/** What went wrong. `UnknownSocketError` also stands for no error. */
export enum SocketError {
  ConnectionRefusedError = 0,
  RemoteHostClosedError = 1,
  HostNotFoundError = 2,
  SocketAccessError = 3,
  SocketResourceError = 4,
  SocketTimeoutError = 5,
  DatagramTooLargeError = 6,
  NetworkError = 7,
  AddressInUseError = 8,
  SocketAddressNotAvailableError = 9,
  UnsupportedSocketOperationError = 10,
  UnfinishedSocketOperationError = 11,
  ProxyAuthenticationRequiredError = 12,
  SslHandshakeFailedError = 13,
  ProxyConnectionRefusedError = 14,
  ProxyConnectionClosedError = 15,
  ProxyConnectionTimeoutError = 16,
  ProxyNotFoundError = 17,
  ProxyProtocolError = 18,
  OperationError = 19,
  SslInternalError = 20,
  SslInvalidUserDataError = 21,
  TemporaryError = 22,
  UnknownSocketError = -1,
}

/** The options of `setSocketOption`. */
export enum SocketOption {
  LowDelayOption = 0,
  KeepAliveOption = 1,
  MulticastTtlOption = 2,
  MulticastLoopbackOption = 3,
  TypeOfServiceOption = 4,
  SendBufferSizeSocketOption = 5,
  ReceiveBufferSizeSocketOption = 6,
  PathMtuSocketOption = 7,
}

/** The flags of `bind`, to be or-ed together. */
export enum BindFlag {
  DefaultForPlatform = 0,
  ShareAddress = 1,
  DontShareAddress = 2,
  ReuseAddressHint = 4,
}

/** The bind mode of a listening socket. It is ours, not Qt's. */
export const SHARE_AS_SERVER = 8;

/** When a socket stops to wait for `resume()`. */
export enum PauseMode {
  PauseNever = 0,
  PauseOnSslErrors = 1,
}
