import type { ClientRequest, IncomingMessage } from 'node:http';
import { HTTP_FAILURES } from '../engine/proxy/http-connect.js';
import { readChunk } from '../io/device-promises.js';
import type { QSslConfiguration } from '../tls/qsslconfiguration.js';
import {
  askForCredentials,
  basicAuthorization,
  basicRealm,
  credentialsInUrl,
  type Credentials,
} from '../values/credentials.js';
import { HeaderList } from '../values/header-list.js';
import type { QAuthenticator } from '../values/qauthenticator.js';
import { headersOf, type QNetworkProxy } from '../values/qnetworkproxy.js';
import type { SslErrorJudge } from './connections.js';
import { ACCEPTED_ENCODINGS, canDecode, decode } from './decoding.js';
import { connectionClosed, errorForStatus, NetworkError, ReplyError, toReplyError } from './network-errors.js';
import type { QNetworkRequest } from './qnetworkrequest.js';
import { isHttp, isRedirect, nextHop, redirectTarget, type Hop } from './redirects.js';
import { Attribute, RedirectPolicy } from './request-types.js';
import type { Session, Way } from './session.js';
import type { Upload } from './upload.js';

/** Methods that are safe to send again when a kept connection turns out to be dead. */
const IDEMPOTENT = ['GET', 'HEAD', 'PUT', 'DELETE', 'OPTIONS'];

/** What a manager asks for. */
export interface Order {
  readonly session: Session;
  readonly request: QNetworkRequest;
  readonly method: string;
  readonly upload: Upload | null;
  readonly askServerLogin: (authenticator: QAuthenticator) => void;
}

/** The head of a response. */
export interface Head {
  readonly status: number;
  readonly reason: string;
  readonly headers: HeaderList;
  readonly redirectTarget: URL | null;
}

/** The reply's side of a transfer. Any of these calls may cancel it. */
export interface TransferListener {
  onUploaded(sent: number, total: number): void;
  readonly onSslErrors: SslErrorJudge;
  onRequestSent(): void;
  onHead(head: Head): void;
  /** Resolves when the redirect may be followed. */
  onRedirect(url: URL, needsConsent: boolean): Promise<void>;
  /** Resolves when all of `piece` has been taken. */
  onBody(piece: Buffer): Promise<void>;
}

/** The requests behind one reply: the first, and those that logins and redirects lead to. */
export class Transfer {
  readonly #order: Order;
  readonly #listener: TransferListener;
  readonly #ssl: QSslConfiguration;
  readonly #cancellation = new AbortController();
  #hop: Hop;
  #proxy: QNetworkProxy | null;
  #request: ClientRequest | null = null;
  /** What broke the connection under the response. Node would take that for the end of a body without a length. */
  #breakage: Error | null = null;

  constructor(order: Order, listener: TransferListener) {
    const { request, method, upload } = order;
    this.#order = order;
    this.#listener = listener;
    this.#ssl = request.sslConfiguration();
    this.#ssl.setAllowedNextProtocols(['http/1.1']);
    const headers = new HeaderList(
      request.rawHeaderList().map((name) => [name, request.rawHeader(name).toString('latin1')]),
    );
    this.#hop = { url: request.url(), method, headers, upload };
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
      if (!isHttp(this.url))
        throw new ReplyError(
          NetworkError.ProtocolUnknownError,
          `Protocol "${this.url.protocol.slice(0, -1)}" is unknown`,
        );
      await this.#hop.upload?.prepare((device) => readChunk(device, this.#cancellation));
      return await this.#follow();
    } catch (error) {
      return toReplyError(error, this.url);
    } finally {
      this.#request?.destroy();
    }
  }

  cancel(): void {
    this.#cancellation.abort();
    this.#request?.destroy();
  }

  async #follow(): Promise<ReplyError | null> {
    const { request, session } = this.#order;
    const policy = request.attribute(Attribute.RedirectPolicyAttribute) ?? RedirectPolicy.NoLessSafeRedirectPolicy;
    for (let redirectsLeft = request.maximumRedirectsAllowed(); ; redirectsLeft--) {
      const response = await this.#sendWithLogins();
      const head = headOf(response, this.url);
      const encoding = head.headers.get('Content-Encoding') ?? '';
      const isEncoded = canDecode(encoding) && !this.#hop.headers.has('Accept-Encoding');
      if (isEncoded && this.#hop.method !== 'HEAD') head.headers.delete('Content-Length');
      this.#listener.onHead(head);

      if (!isRedirect(head.status) || policy === RedirectPolicy.ManualRedirectPolicy) {
        const body = this.#bodyOf(response);
        for await (const piece of isEncoded ? decode(body, encoding) : body) await this.#listener.onBody(piece);
        return errorForStatus(head.status, head.reason, this.url);
      }
      await this.#discard(response);
      if (redirectsLeft === 0) throw new ReplyError(NetworkError.TooManyRedirectsError, 'Too many redirects');
      this.#hop = nextHop(this.#hop, head.status, head.redirectTarget, policy);
      await this.#listener.onRedirect(new URL(this.url), policy === RedirectPolicy.UserVerifiedRedirectPolicy);
      this.#proxy = session.proxyFor(this.url);
    }
  }

  async #sendWithLogins(): Promise<IncomingMessage> {
    const { session, askServerLogin } = this.#order;
    const way = session.wayTo(this.url, this.#proxy, this.#ssl);
    let inUrl = credentialsInUrl(this.url);
    const bringsOwn = inUrl !== null || this.#hop.headers.has('Authorization');
    let login = bringsOwn ? null : (session.logins.get(this.url.origin) ?? null);
    let proxyLogin = way.forwarder && session.proxyLogin(way.forwarder);
    for (;;) {
      const response = await this.#send(way, this.#headersFor(way, login, proxyLogin));
      this.#cancellation.signal.throwIfAborted();
      const { statusCode, headers } = response;
      session.cookies.store(this.url, headers['set-cookie'] ?? []);
      const realm = statusCode === 401 ? basicRealm(headers['www-authenticate'] ?? '') : null;
      const proxyRealm = statusCode === 407 ? basicRealm(headers['proxy-authenticate'] ?? '') : null;
      if (realm !== null) {
        session.logins.delete(this.url.origin);
        login = inUrl ?? askForCredentials(realm, login, askServerLogin);
        inUrl = null;
        if (!login) return response;
      } else if (proxyRealm !== null && way.forwarder) {
        proxyLogin = session.askProxyLogin(way.forwarder, proxyRealm, proxyLogin);
        if (!proxyLogin) return response;
      } else {
        if (login) session.remember(this.url.origin, login);
        return response;
      }
      await this.#discard(response);
    }
  }

  #headersFor({ forwarder }: Way, login: Credentials | null, proxyLogin: Credentials | null): HeaderList {
    const { url, method, upload } = this.#hop;
    const headers = new HeaderList([
      ['Host', url.host],
      ...(forwarder ? headersOf(forwarder) : []),
      ...this.#hop.headers,
    ]);
    // A length other than the body's would leave the connection out of step.
    headers.delete('Content-Length', 'Transfer-Encoding');
    if (upload) headers.set('Content-Length', String(upload.size));
    if (upload?.size && method === 'POST') headers.setDefault('Content-Type', 'application/x-www-form-urlencoded');
    headers.setDefault('Accept-Encoding', ACCEPTED_ENCODINGS);
    headers.setDefault('User-Agent', 'Mozilla/5.0');
    const cookies = this.#order.session.cookies.headerFor(url);
    if (cookies !== '') headers.setDefault('Cookie', cookies);
    if (login) headers.set('Authorization', basicAuthorization(login));
    if (proxyLogin) headers.set('Proxy-Authorization', basicAuthorization(proxyLogin));
    return headers;
  }

  async #send(way: Way, headers: HeaderList): Promise<IncomingMessage> {
    this.#cancellation.signal.throwIfAborted();
    const { url, method, upload } = this.#hop;
    const path = (way.forwarder ? url.origin : '') + url.pathname + url.search;
    const options = { method, path, headers: Object.fromEntries(headers) };
    const request = (this.#request = this.#order.session.connections.request(
      way.destination,
      options,
      this.#listener.onSslErrors,
    ));
    this.#breakage = null;
    try {
      return await new Promise<IncomingMessage>((resolve, reject) => {
        let response: IncomingMessage | undefined;
        request.on('error', (error) => {
          if (request === this.#request && !response?.complete) this.#breakage = error;
          reject(error);
        });
        request.once('response', (message) => resolve((response = message)));
        request.once('close', () => reject(connectionClosed()));
        this.#write(request, upload, 0);
      });
    } catch (error) {
      const { networkError } = toReplyError(error, url);
      if (way.forwarder && networkError === NetworkError.HostNotFoundError) {
        throw new ReplyError(NetworkError.ProxyNotFoundError, HTTP_FAILURES.notFound.text);
      }
      const wasStale = request.reusedSocket && networkError === NetworkError.RemoteHostClosedError;
      if (wasStale && IDEMPOTENT.includes(method)) return this.#send(way, headers);
      throw error;
    }
  }

  #write(request: ClientRequest, upload: Upload | null, offset: number): void {
    if (request.destroyed) return;
    if (!upload || offset === upload.size) {
      request.end(() => request.socket?.destroyed === false && this.#listener.onRequestSent());
      return;
    }
    try {
      const piece = upload.pieceAt(offset);
      request.write(piece, (error) => {
        if (error || request.destroyed) return;
        this.#listener.onUploaded(offset + piece.length, upload.size);
        this.#write(request, upload, offset + piece.length);
      });
    } catch (error) {
      request.destroy(error as Error);
    }
  }

  async *#bodyOf(response: IncomingMessage): AsyncGenerator<Buffer> {
    try {
      yield* response as AsyncIterable<Buffer>;
    } catch (error) {
      throw this.#breakage ?? error;
    }
    if (this.#breakage) throw this.#breakage;
  }

  /** Keeps the connection if the body is here already. One that is still coming may never end. */
  async #discard(response: IncomingMessage): Promise<void> {
    if (response.complete) await new Promise((resolve) => response.once('close', resolve).resume());
    this.#request?.destroy();
  }
}

function headOf({ statusCode: status = 0, statusMessage: reason = '', rawHeaders }: IncomingMessage, url: URL): Head {
  const headers = new HeaderList();
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const [name = '', value = ''] = rawHeaders.slice(index, index + 2);
    const before = /^location$/i.test(name) ? undefined : headers.get(name);
    headers.set(name, before === undefined ? value : before + (/^set-cookie$/i.test(name) ? '\n' : ', ') + value);
  }
  return { status, reason, headers, redirectTarget: isRedirect(status) ? redirectTarget(headers, url) : null };
}
