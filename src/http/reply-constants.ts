import { QIODevice } from '../io/qiodevice.js';
import { NetworkError } from './network-errors.js';

/** QNetworkReply's errors, spelled as C++ spells them: `QNetworkReply.NoError`. */
export abstract class ReplyConstants extends QIODevice {
  static readonly NetworkError = NetworkError;
  static readonly NoError = NetworkError.NoError;
  static readonly ConnectionRefusedError = NetworkError.ConnectionRefusedError;
  static readonly RemoteHostClosedError = NetworkError.RemoteHostClosedError;
  static readonly HostNotFoundError = NetworkError.HostNotFoundError;
  static readonly TimeoutError = NetworkError.TimeoutError;
  static readonly OperationCanceledError = NetworkError.OperationCanceledError;
  static readonly SslHandshakeFailedError = NetworkError.SslHandshakeFailedError;
  static readonly TemporaryNetworkFailureError = NetworkError.TemporaryNetworkFailureError;
  static readonly NetworkSessionFailedError = NetworkError.NetworkSessionFailedError;
  static readonly BackgroundRequestNotAllowedError = NetworkError.BackgroundRequestNotAllowedError;
  static readonly TooManyRedirectsError = NetworkError.TooManyRedirectsError;
  static readonly InsecureRedirectError = NetworkError.InsecureRedirectError;
  static readonly UnknownNetworkError = NetworkError.UnknownNetworkError;
  static readonly ProxyConnectionRefusedError = NetworkError.ProxyConnectionRefusedError;
  static readonly ProxyConnectionClosedError = NetworkError.ProxyConnectionClosedError;
  static readonly ProxyNotFoundError = NetworkError.ProxyNotFoundError;
  static readonly ProxyTimeoutError = NetworkError.ProxyTimeoutError;
  static readonly ProxyAuthenticationRequiredError = NetworkError.ProxyAuthenticationRequiredError;
  static readonly UnknownProxyError = NetworkError.UnknownProxyError;
  static readonly ContentAccessDenied = NetworkError.ContentAccessDenied;
  static readonly ContentOperationNotPermittedError = NetworkError.ContentOperationNotPermittedError;
  static readonly ContentNotFoundError = NetworkError.ContentNotFoundError;
  static readonly AuthenticationRequiredError = NetworkError.AuthenticationRequiredError;
  static readonly ContentReSendError = NetworkError.ContentReSendError;
  static readonly ContentConflictError = NetworkError.ContentConflictError;
  static readonly ContentGoneError = NetworkError.ContentGoneError;
  static readonly UnknownContentError = NetworkError.UnknownContentError;
  static readonly ProtocolUnknownError = NetworkError.ProtocolUnknownError;
  static readonly ProtocolInvalidOperationError = NetworkError.ProtocolInvalidOperationError;
  static readonly ProtocolFailure = NetworkError.ProtocolFailure;
  static readonly InternalServerError = NetworkError.InternalServerError;
  static readonly OperationNotImplementedError = NetworkError.OperationNotImplementedError;
  static readonly ServiceUnavailableError = NetworkError.ServiceUnavailableError;
  static readonly UnknownServerError = NetworkError.UnknownServerError;
}
