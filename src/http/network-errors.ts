// How statuses, socket errors and faults of a response become the errors of a reply.
import { SocketError } from '../engine/socket-types.js';
import { hostOf } from '../values/qnetworkproxyquery.js';
import { printableUrl } from '../values/secrets.js';

/** Why a request failed. */
export enum NetworkError {
  /** The request has not failed. */
  NoError = 0,
  /** The server refused the connection. */
  ConnectionRefusedError = 1,
  /** The connection ended before the response did. */
  RemoteHostClosedError = 2,
  /** The server's name could not be looked up. */
  HostNotFoundError = 3,
  /** The attempt to connect ran out of time. */
  TimeoutError = 4,
  /** The request was ended by `abort()`, `close()` or the transfer timeout. */
  OperationCanceledError = 5,
  /** TLS failed, or the server's certificate was not accepted. */
  SslHandshakeFailedError = 6,
  /** The network was lost for a while. qtnet never reports it. */
  TemporaryNetworkFailureError = 7,
  /** The network could not be brought up. qtnet never reports it. */
  NetworkSessionFailedError = 8,
  /** The system forbids requests in the background. qtnet never reports it. */
  BackgroundRequestNotAllowedError = 9,
  /** There were more redirects than `maximumRedirectsAllowed()`. */
  TooManyRedirectsError = 10,
  /** A redirect went against the redirect policy. */
  InsecureRedirectError = 11,
  /** The connection failed in a way that has no other name. */
  UnknownNetworkError = 99,
  /** The proxy refused the connection. */
  ProxyConnectionRefusedError = 101,
  /** The proxy closed the connection too early. */
  ProxyConnectionClosedError = 102,
  /** The proxy's name could not be looked up, or no proxy can carry the request. */
  ProxyNotFoundError = 103,
  /** The proxy did not answer in time. */
  ProxyTimeoutError = 104,
  /** The proxy wants a login, or has refused the one that it got (status 407). */
  ProxyAuthenticationRequiredError = 105,
  /** The proxy failed in another way. qtnet never reports it. */
  UnknownProxyError = 199,
  /** The server forbids access (status 403). */
  ContentAccessDenied = 201,
  /** The server does not allow that method here (status 405). */
  ContentOperationNotPermittedError = 202,
  /** The server has nothing at that URL (status 404). */
  ContentNotFoundError = 203,
  /** The server wants a login, or has refused the one that it got (status 401). */
  AuthenticationRequiredError = 204,
  /** The device to upload ended before the whole body was read from it. */
  ContentReSendError = 205,
  /** The request conflicts with the state of the resource (status 409). */
  ContentConflictError = 206,
  /** The resource has been removed for good (status 410). */
  ContentGoneError = 207,
  /** Any other status from 400 to 499, or compressed data that is corrupt. */
  UnknownContentError = 299,
  /** The URL, or a redirect, is neither `http:` nor `https:`. */
  ProtocolUnknownError = 301,
  /** The server found the request invalid (status 400 or 418). */
  ProtocolInvalidOperationError = 302,
  /** The response is malformed, or its headers are too large. */
  ProtocolFailure = 399,
  /** The server has failed (status 500). */
  InternalServerError = 401,
  /** The server cannot do what was asked (status 501). */
  OperationNotImplementedError = 402,
  /** The server cannot answer just now (status 503). */
  ServiceUnavailableError = 403,
  /** Any other status of 500 or more. */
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
