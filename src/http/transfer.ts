import { HTTP_FAILURES } from '../engine/proxy/http-connect.js';
import type { QTcpSocket } from '../network/qtcpsocket.js';
import type { QSslConfiguration } from '../tls/qsslconfiguration.js';
import type { QSslError } from '../tls/qsslerror.js';
import { QSslSocket } from '../tls/qsslsocket.js';
import { parseChallenges, strongestChallenge } from '../values/challenge.js';
import { credentialsInUrl } from '../values/credentials.js';
import { headersOf } from '../values/header-list.js';
import { LoginAttempt, type LoginPrompt } from '../values/login.js';
import type { QNetworkProxy } from '../values/qnetworkproxy.js';
import { canDecode, decode } from './decoding.js';
import type { Challenger } from './logins.js';
import { errorForStatus, NetworkError, ReplyError, toReplyError, unknownProtocol } from './network-errors.js';
import { toOutgoing } from './outgoing.js';
import type { QNetworkRequest } from './qnetworkrequest.js';
import { isRedirect, nextHop, redirectTarget, type Hop } from './redirects.js';
import { Attribute, RedirectPolicy } from './request-types.js';
import type { Session, Way } from './session.js';
import type { Upload } from './upload.js';
import { isHttp } from './url.js';
import type { Lease } from './wire/connections.js';
import type { Caller } from './wire/dial.js';
import { Exchange, type OutgoingRequest, type SendListener } from './wire/exchange.js';
import type { ResponseHead } from './wire/response-parser.js';

/** Methods that are safe to send again when a kept connection turns out to be dead. */
const IDEMPOTENT = ['GET', 'HEAD', 'PUT', 'DELETE', 'OPTIONS'];

/** What a manager asks for. */
export interface Order {
  readonly session: Session;
  readonly request: QNetworkRequest;
  readonly method: string;
  readonly upload: Upload | null;
  readonly askServerLogin: LoginPrompt;
}

/** The head of a response. */
export interface Head extends ResponseHead {
  readonly redirectTarget: URL | null;
}

/** The reply's side of a transfer. Any of these calls may cancel it. */
export interface TransferListener extends SendListener {
  /** Gives the faults that are waived. */
  onSslErrors(errors: QSslError[]): readonly QSslError[];
  /** The request is about to be sent on an encrypted connection that it has not used yet. */
  onEncrypted(): void;
  onHead(head: Head): void;
  /** Resolves when the redirect may be followed. */
  onRedirect(url: URL, needsConsent: boolean): Promise<void>;
  /** Resolves when all of `piece` has been taken. */
  onBody(piece: Buffer): Promise<void>;
}

/** An exchange whose response has begun. */
interface Response extends ResponseHead {
  readonly exchange: Exchange;
}

/** The requests behind one reply: the first, and those that logins and redirects lead to. */
export class Transfer {
  /** That of the latest request's socket, with the facts of its session. Null until there is one. */
  socketConfiguration: QSslConfiguration | null = null;
  readonly #order: Order;
  readonly #listener: TransferListener;
  readonly #ssl: QSslConfiguration;
  readonly #cancellation = new AbortController();
  readonly #caller: Caller;
  #hop: Hop;
  #proxy: QNetworkProxy | null;
  #exchange: Exchange | null = null;
  /** The last one that `onEncrypted` was called for. */
  #shownSocket: QTcpSocket | null = null;

  constructor(order: Order, listener: TransferListener) {
    const { request, method, upload } = order;
    this.#order = order;
    this.#listener = listener;
    this.#ssl = request.sslConfiguration();
    this.#ssl.setAllowedNextProtocols(['http/1.1']);
    this.#caller = {
      signal: this.#cancellation.signal,
      onSslErrors: (errors, socket) => {
        this.#noteSession(socket);
        return listener.onSslErrors(errors);
      },
    };
    this.#hop = { url: request.url(), method, headers: headersOf(request), upload };
    this.#proxy = order.session.proxyFor(this.url);
  }

  /** That of the latest request. */
  get url(): URL {
    return this.#hop.url;
  }

  /** Whether the latest request has a body. */
  get isUploading(): boolean {
    return this.#hop.upload !== null;
  }

  /** Resolves with the error, or null. What it gives after `cancel` means nothing. */
  async run(): Promise<ReplyError | null> {
    try {
      if (!isHttp(this.url)) throw unknownProtocol(this.url);
      await this.#hop.upload?.prepare(this.#caller.signal);
      return await this.#follow();
    } catch (error) {
      return toReplyError(error, this.url);
    } finally {
      this.#exchange?.close();
      this.#exchange = this.#shownSocket = null;
    }
  }

  cancel(): void {
    this.#cancellation.abort();
    this.#exchange?.close();
  }

  async #follow(): Promise<ReplyError | null> {
    const { request, session } = this.#order;
    const policy = request.attribute(Attribute.RedirectPolicyAttribute) ?? RedirectPolicy.NoLessSafeRedirectPolicy;
    for (let redirectsLeft = request.maximumRedirectsAllowed(); ; redirectsLeft--) {
      const { status, reason, headers, exchange } = await this.#sendWithLogins();
      const target = isRedirect(status) ? redirectTarget(headers, this.url) : null;
      const encoding = headers.get('Content-Encoding') ?? '';
      const isEncoded = canDecode(encoding) && !this.#hop.headers.has('Accept-Encoding');
      if (isEncoded && this.#hop.method !== 'HEAD') headers.delete('Content-Length');
      this.#listener.onHead({ status, reason, headers, redirectTarget: target });

      if (!isRedirect(status) || policy === RedirectPolicy.ManualRedirectPolicy) {
        const body = exchange.body();
        const pieces = isEncoded ? decode(body, encoding, request.decompressedSafetyCheckThreshold()) : body;
        for await (const piece of pieces) await this.#listener.onBody(piece);
        return errorForStatus(status, reason, this.url);
      }
      // A body that is still coming may never end, so it is not waited for.
      exchange.close();
      if (redirectsLeft === 0) throw new ReplyError(NetworkError.TooManyRedirectsError, 'Too many redirects');
      this.#hop = nextHop(this.#hop, status, target, policy);
      await this.#listener.onRedirect(new URL(this.url), policy === RedirectPolicy.UserVerifiedRedirectPolicy);
      this.socketConfiguration = null;
      this.#proxy = session.proxyFor(this.url);
    }
  }

  async #sendWithLogins(): Promise<Response> {
    const { session, request } = this.#order;
    const { logins } = session;
    const way = session.wayTo(this.url, this.#proxy, this.#ssl, request.peerVerifyName());
    const { forwarder } = way;
    const server = this.#server();
    const proxy = forwarder && session.proxyChallenger(forwarder);
    const atServer = new LoginAttempt(this.#bringsLogin() ? null : logins.accepted(server.key));
    const atProxy = new LoginAttempt(proxy && logins.accepted(proxy.key));
    const compose = (): OutgoingRequest => {
      const cookies = session.cookieHeaderFor(this.url);
      return toOutgoing(this.#hop, { forwarder, cookies, login: atServer.login, proxyLogin: atProxy.login });
    };
    for (;;) {
      const response = await this.#send(way, compose);
      const { status, headers } = response;
      const retries = (attempt: LoginAttempt, challenger: Challenger, header: string): boolean => {
        this.#caller.signal.throwIfAborted();
        const challenge = strongestChallenge(parseChallenges(headers.get(header) ?? ''));
        return challenge !== null && logins.answer(attempt, challenge, challenger) !== null;
      };
      if (headers.has('Set-Cookie')) session.storeCookies(this.url, headers.getRaw('Set-Cookie'));
      if (status === 407 && proxy) {
        if (!retries(atProxy, proxy, 'Proxy-Authenticate')) return response;
      } else {
        if (proxy && atProxy.login) logins.noteAccepted(proxy.key, atProxy.login);
        if (status !== 401 && atServer.login) logins.noteAccepted(server.key, atServer.login);
        if (status !== 401 || !retries(atServer, server, 'WWW-Authenticate')) return response;
      }
      response.exchange.close();
    }
  }

  #bringsLogin(): boolean {
    return credentialsInUrl(this.url) !== null || this.#hop.headers.has('Authorization');
  }

  /** A request that says who it is never goes on as somebody else, unless a slot tells it to. */
  #server(): Challenger {
    const own = credentialsInUrl(this.url);
    return {
      key: this.url.origin,
      hasRealms: true,
      own,
      accepts: ({ user }) => !this.#bringsLogin() || user === own?.user,
      prompt: this.#order.askServerLogin,
    };
  }

  /** The request is composed only once it has a connection, so that one that had to wait gets the latest cookies. */
  async #send(way: Way, compose: () => OutgoingRequest): Promise<Response> {
    const lease = await this.#acquire(way);
    let exchange;
    try {
      this.#showSession(lease.socket);
      const request = compose();
      this.#caller.signal.throwIfAborted();
      exchange = this.#exchange = new Exchange(lease, request);
    } catch (error) {
      lease.release(false);
      throw error;
    }
    try {
      const head = await exchange.start(this.#listener);
      // Under TLS 1.3 the session's ticket comes after the handshake.
      this.#noteSession(lease.socket);
      return { ...head, exchange };
    } catch (error) {
      exchange.close();
      const isClosed = toReplyError(error, this.url).networkError === NetworkError.RemoteHostClosedError;
      const wasStale = isClosed && lease.isReused && !exchange.wasAnswered;
      if (wasStale && IDEMPOTENT.includes(this.#hop.method)) return this.#send(way, compose);
      throw error;
    }
  }

  async #acquire({ destination, forwarder }: Way): Promise<Lease> {
    try {
      return await this.#order.session.connections.acquire(destination, this.#caller);
    } catch (error) {
      if (!forwarder || toReplyError(error, this.url).networkError !== NetworkError.HostNotFoundError) throw error;
      throw new ReplyError(NetworkError.ProxyNotFoundError, HTTP_FAILURES.notFound.text);
    }
  }

  /** Unlike in Qt, a kept connection is shown too: the request that opened it may not have looked. */
  #showSession(socket: QTcpSocket): void {
    if (!(socket instanceof QSslSocket) || socket === this.#shownSocket) return;
    this.#shownSocket = socket;
    this.#noteSession(socket);
    this.#listener.onEncrypted();
  }

  #noteSession(socket: QTcpSocket): void {
    if (socket instanceof QSslSocket) this.socketConfiguration = socket.sslConfiguration();
  }
}
