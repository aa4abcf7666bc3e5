// How statuses, socket errors and faults of a response become the errors of a reply.
import { SocketError } from '../engine/socket-types.js';
import { hostOf } from '../values/qnetworkproxyquery.js';
import { printableUrl } from '../values/secrets.js';

/** Why a request failed. */
export enum NetworkError {
  NoError = 0,
  ConnectionRefusedError = 1,
  RemoteHostClosedError = 2,
  HostNotFoundError = 3,
  TimeoutError = 4,
  OperationCanceledError = 5,
  SslHandshakeFailedError = 6,
  TemporaryNetworkFailureError = 7,
  NetworkSessionFailedError = 8,
  BackgroundRequestNotAllowedError = 9,
  TooManyRedirectsError = 10,
  InsecureRedirectError = 11,
  UnknownNetworkError = 99,
  ProxyConnectionRefusedError = 101,
  ProxyConnectionClosedError = 102,
  ProxyNotFoundError = 103,
  ProxyTimeoutError = 104,
  ProxyAuthenticationRequiredError = 105,
  UnknownProxyError = 199,
  ContentAccessDenied = 201,
  ContentOperationNotPermittedError = 202,
  ContentNotFoundError = 203,
  AuthenticationRequiredError = 204,
  ContentReSendError = 205,
  ContentConflictError = 206,
  ContentGoneError = 207,
  UnknownContentError = 299,
  ProtocolUnknownError = 301,
  ProtocolInvalidOperationError = 302,
  ProtocolFailure = 399,
  InternalServerError = 401,
  OperationNotImplementedError = 402,
  ServiceUnavailableError = 403,
  UnknownServerError = 499,
}

/** Ends a transfer. It is also what a reply's promises and streams reject with. */
export class ReplyError extends Error {
  readonly networkError: NetworkError;
  /** The name of `networkError`. */
  readonly code: string;

  constructor(networkError: NetworkError, text: string) {
    super(text);
    this.networkError = networkError;
    this.code = NetworkError[networkError];
  }
}

const BY_STATUS = new Map([
  [400, NetworkError.ProtocolInvalidOperationError],
  [403, NetworkError.ContentAccessDenied],
  [404, NetworkError.ContentNotFoundError],
  [405, NetworkError.ContentOperationNotPermittedError],
  [409, NetworkError.ContentConflictError],
  [410, NetworkError.ContentGoneError],
  [418, NetworkError.ProtocolInvalidOperationError],
  [500, NetworkError.InternalServerError],
  [501, NetworkError.OperationNotImplementedError],
  [503, NetworkError.ServiceUnavailableError],
]);

const BY_SOCKET_ERROR = new Map([
  [SocketError.ConnectionRefusedError, NetworkError.ConnectionRefusedError],
  [SocketError.SocketTimeoutError, NetworkError.TimeoutError],
  [SocketError.ProxyConnectionRefusedError, NetworkError.ProxyConnectionRefusedError],
  [SocketError.ProxyConnectionClosedError, NetworkError.ProxyConnectionClosedError],
  [SocketError.ProxyConnectionTimeoutError, NetworkError.ProxyTimeoutError],
  [SocketError.ProxyNotFoundError, NetworkError.ProxyNotFoundError],
  [SocketError.ProxyAuthenticationRequiredError, NetworkError.ProxyAuthenticationRequiredError],
]);

export function connectionClosed(): ReplyError {
  return new ReplyError(NetworkError.RemoteHostClosedError, 'Connection closed');
}

/** `fault` quotes nothing of the response, whose headers may hold secrets. */
export function malformedResponse(fault: string): ReplyError {
  return new ReplyError(NetworkError.ProtocolFailure, `The response is malformed: ${fault}`);
}

export function unknownProtocol(url: URL): ReplyError {
  // In `ann:sesame@host`, what looks like the scheme is a user's name.
  const name = printableUrl(url).startsWith(url.protocol) ? ` "${url.protocol.slice(0, -1)}"` : '';
  return new ReplyError(NetworkError.ProtocolUnknownError, `Protocol${name} is unknown`);
}

/** Null if `status` is no error. */
export function errorForStatus(status: number, reason: string, url: URL): ReplyError | null {
  if (status < 400) return null;
  if (status === 401) return new ReplyError(NetworkError.AuthenticationRequiredError, 'Host requires authentication');
  if (status === 407)
    return new ReplyError(NetworkError.ProxyAuthenticationRequiredError, 'Proxy requires authentication');
  const code =
    BY_STATUS.get(status) ?? (status < 500 ? NetworkError.UnknownContentError : NetworkError.UnknownServerError);
  return new ReplyError(code, `Error transferring ${printableUrl(url)} - server replied: ${reason}`);
}

/** Takes whatever ended a request to `url`. */
export function toReplyError(error: unknown, url: URL): ReplyError {
  if (error instanceof ReplyError) return error;
  const cause = Object(error) as { code?: unknown; message?: string };
  const { message = String(error) } = cause;
  const code = String(cause.code);
  if (code === 'RemoteHostClosedError') return connectionClosed();
  if (code === 'HostNotFoundError')
    return new ReplyError(NetworkError.HostNotFoundError, `Host ${hostOf(url)} not found`);
  if (code.startsWith('Ssl'))
    return new ReplyError(NetworkError.SslHandshakeFailedError, `SSL handshake failed: ${message}`);
  const known = BY_SOCKET_ERROR.get(SocketError[code as keyof typeof SocketError]);
  return new ReplyError(known ?? NetworkError.UnknownNetworkError, message);
}
