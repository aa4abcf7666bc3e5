// Qt's enums for sockets, with Qt's numbers.

/** The transport protocol of a socket. */
export enum SocketType {
  /** TCP: a connection that carries a stream of bytes. */
  TcpSocket = 0,
  /** UDP: separate datagrams, which may be lost. */
  UdpSocket = 1,
  /** Neither TCP nor UDP. */
  UnknownSocketType = -1,
}

/** The states of a socket. */
export enum SocketState {
  /** There is no connection, and none is being made. */
  UnconnectedState = 0,
  /** The host's name is being looked up. */
  HostLookupState = 1,
  /** The connection is being made. */
  ConnectingState = 2,
  /** The connection is up, and can carry data. */
  ConnectedState = 3,
  /** The socket has a local address and port, but no peer. */
  BoundState = 4,
  /** The state of a server's own socket. A client never reaches it. */
  ListeningState = 5,
  /** The socket is sending what is left to send, and will then close. */
  ClosingState = 6,
}

/** What went wrong. `UnknownSocketError` also stands for no error. */
export enum SocketError {
  /** Nothing is listening at that address and port. */
  ConnectionRefusedError = 0,
  /** The peer has closed or reset the connection. A normal close is reported this way too. */
  RemoteHostClosedError = 1,
  /** The host's name could not be looked up. */
  HostNotFoundError = 2,
  /** The process lacks the permission, for example to bind a port below 1024. */
  SocketAccessError = 3,
  /** The process or the system has run out of descriptors or memory. */
  SocketResourceError = 4,
  /** A wait, or an attempt to connect, has run out of time. */
  SocketTimeoutError = 5,
  /** The datagram is larger than the system can send. */
  DatagramTooLargeError = 6,
  /** The network has failed, or the host cannot be reached. */
  NetworkError = 7,
  /** Another socket has that address and port. */
  AddressInUseError = 8,
  /** The address to bind is not one of this machine's. */
  SocketAddressNotAvailableError = 9,
  /** The system, the proxy or this kind of socket cannot do what was asked. */
  UnsupportedSocketOperationError = 10,
  /** The last operation is still under way. */
  UnfinishedSocketOperationError = 11,
  /** The proxy wants a login, or has refused the one that it got. */
  ProxyAuthenticationRequiredError = 12,
  /** The TLS handshake has failed, or the peer's certificate was not accepted. */
  SslHandshakeFailedError = 13,
  /** The proxy itself has refused the connection. */
  ProxyConnectionRefusedError = 14,
  /** The proxy closed the connection before it had reached the host. */
  ProxyConnectionClosedError = 15,
  /** The proxy did not answer in time. */
  ProxyConnectionTimeoutError = 16,
  /** The proxy's name could not be looked up. */
  ProxyNotFoundError = 17,
  /** The proxy's answer could not be understood. */
  ProxyProtocolError = 18,
  /** The call is not allowed in the socket's present state. */
  OperationError = 19,
  /** TLS failed after the handshake, because of a bad record or an alert. */
  SslInternalError = 20,
  /** This end's own certificate or key is missing or cannot be used. */
  SslInvalidUserDataError = 21,
  /** It cannot be done just now, for example because the send buffer is full. Try again later. */
  TemporaryError = 22,
  /** There has been no error, or one that has no other name. */
  UnknownSocketError = -1,
}

/** The options of `setSocketOption`. */
export enum SocketOption {
  /** Sends small writes at once, without Nagle's algorithm (`TCP_NODELAY`). */
  LowDelayOption = 0,
  /** Probes a silent connection, to notice a peer that has vanished (`SO_KEEPALIVE`). */
  KeepAliveOption = 1,
  /** How many hops a multicast datagram may travel. */
  MulticastTtlOption = 2,
  /** Whether this machine hears its own multicast datagrams. */
  MulticastLoopbackOption = 3,
  /** The priority byte in the header of each IP packet (`IP_TOS`). */
  TypeOfServiceOption = 4,
  /** The size of the kernel's send buffer, in bytes (`SO_SNDBUF`). */
  SendBufferSizeSocketOption = 5,
  /** The size of the kernel's receive buffer, in bytes (`SO_RCVBUF`). */
  ReceiveBufferSizeSocketOption = 6,
  /** The largest packet that is known to reach the peer in one piece, in bytes. */
  PathMtuSocketOption = 7,
}

/** The flags of `bind`, to be or-ed together. */
export enum BindFlag {
  /** Binds in the way that is usual on this system. */
  DefaultForPlatform = 0,
  /** Lets other sockets bind the same address and port. */
  ShareAddress = 1,
  /** Keeps the address and port for this socket alone. */
  DontShareAddress = 2,
  /** Tries to bind even if the address and port are in use. */
  ReuseAddressHint = 4,
}

/** The bind mode of a listening socket. It is ours, not Qt's. */
export const SHARE_AS_SERVER = 8;

/** When a socket stops to wait for `resume()`. */
export enum PauseMode {
  /** The socket never pauses. */
  PauseNever = 0,
  /** The handshake pauses at `sslErrors`, so that you can decide later and call `resume()`. */
  PauseOnSslErrors = 1,
}
