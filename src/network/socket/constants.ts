import { BindFlag, PauseMode, SocketError, SocketOption, SocketState, SocketType } from '../../engine/socket-types.js';
import { QIODevice } from '../../io/qiodevice.js';
import { NetworkLayerProtocol } from '../../values/qhostaddress.js';

/** QAbstractSocket's enums, and their members spelled as C++ spells them: `QAbstractSocket.ConnectedState`. */
export abstract class SocketConstants extends QIODevice {
  static readonly SocketType = SocketType;
  static readonly TcpSocket = SocketType.TcpSocket;
  static readonly UdpSocket = SocketType.UdpSocket;
  static readonly UnknownSocketType = SocketType.UnknownSocketType;

  static readonly SocketState = SocketState;
  static readonly UnconnectedState = SocketState.UnconnectedState;
  static readonly HostLookupState = SocketState.HostLookupState;
  static readonly ConnectingState = SocketState.ConnectingState;
  static readonly ConnectedState = SocketState.ConnectedState;
  static readonly BoundState = SocketState.BoundState;
  static readonly ListeningState = SocketState.ListeningState;
  static readonly ClosingState = SocketState.ClosingState;

  static readonly SocketError = SocketError;
  static readonly ConnectionRefusedError = SocketError.ConnectionRefusedError;
  static readonly RemoteHostClosedError = SocketError.RemoteHostClosedError;
  static readonly HostNotFoundError = SocketError.HostNotFoundError;
  static readonly SocketAccessError = SocketError.SocketAccessError;
  static readonly SocketResourceError = SocketError.SocketResourceError;
  static readonly SocketTimeoutError = SocketError.SocketTimeoutError;
  static readonly DatagramTooLargeError = SocketError.DatagramTooLargeError;
  static readonly NetworkError = SocketError.NetworkError;
  static readonly AddressInUseError = SocketError.AddressInUseError;
  static readonly SocketAddressNotAvailableError = SocketError.SocketAddressNotAvailableError;
  static readonly UnsupportedSocketOperationError = SocketError.UnsupportedSocketOperationError;
  static readonly UnfinishedSocketOperationError = SocketError.UnfinishedSocketOperationError;
  static readonly ProxyAuthenticationRequiredError = SocketError.ProxyAuthenticationRequiredError;
  static readonly SslHandshakeFailedError = SocketError.SslHandshakeFailedError;
  static readonly ProxyConnectionRefusedError = SocketError.ProxyConnectionRefusedError;
  static readonly ProxyConnectionClosedError = SocketError.ProxyConnectionClosedError;
  static readonly ProxyConnectionTimeoutError = SocketError.ProxyConnectionTimeoutError;
  static readonly ProxyNotFoundError = SocketError.ProxyNotFoundError;
  static readonly ProxyProtocolError = SocketError.ProxyProtocolError;
  static readonly OperationError = SocketError.OperationError;
  static readonly SslInternalError = SocketError.SslInternalError;
  static readonly SslInvalidUserDataError = SocketError.SslInvalidUserDataError;
  static readonly TemporaryError = SocketError.TemporaryError;
  static readonly UnknownSocketError = SocketError.UnknownSocketError;

  static readonly SocketOption = SocketOption;
  static readonly LowDelayOption = SocketOption.LowDelayOption;
  static readonly KeepAliveOption = SocketOption.KeepAliveOption;
  static readonly MulticastTtlOption = SocketOption.MulticastTtlOption;
  static readonly MulticastLoopbackOption = SocketOption.MulticastLoopbackOption;
  static readonly TypeOfServiceOption = SocketOption.TypeOfServiceOption;
  static readonly SendBufferSizeSocketOption = SocketOption.SendBufferSizeSocketOption;
  static readonly ReceiveBufferSizeSocketOption = SocketOption.ReceiveBufferSizeSocketOption;
  static readonly PathMtuSocketOption = SocketOption.PathMtuSocketOption;

  static readonly BindFlag = BindFlag;
  static readonly DefaultForPlatform: number = BindFlag.DefaultForPlatform;
  static readonly ShareAddress: number = BindFlag.ShareAddress;
  static readonly DontShareAddress: number = BindFlag.DontShareAddress;
  static readonly ReuseAddressHint: number = BindFlag.ReuseAddressHint;

  static readonly PauseMode = PauseMode;
  static readonly PauseNever = PauseMode.PauseNever;
  static readonly PauseOnSslErrors = PauseMode.PauseOnSslErrors;

  static readonly NetworkLayerProtocol = NetworkLayerProtocol;
  static readonly IPv4Protocol = NetworkLayerProtocol.IPv4Protocol;
  static readonly IPv6Protocol = NetworkLayerProtocol.IPv6Protocol;
  static readonly AnyIPProtocol = NetworkLayerProtocol.AnyIPProtocol;
  static readonly UnknownNetworkLayerProtocol = NetworkLayerProtocol.UnknownNetworkLayerProtocol;
}
