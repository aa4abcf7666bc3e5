import { checkInteger, MAX_INT32 } from '../core/checks.js';
import { kFinalize, kLifecycle, Lifecycle } from '../core/internal.js';
import { QObject } from '../core/qobject.js';
import { Signal } from '../core/signal.js';
import { checkFactory, type QNetworkProxyFactory } from '../engine/proxy/qnetworkproxyfactory.js';
import type { QSslError } from '../tls/qsslerror.js';
import { checkToken } from '../values/header-list.js';
import type { QAuthenticator } from '../values/qauthenticator.js';
import { copyProxy, ProxyType, QNetworkProxy } from '../values/qnetworkproxy.js';
import { wrongType } from '../values/secrets.js';
import { QNetworkCookieJar } from './cookies/qnetworkcookiejar.js';
import { QHttpMultiPart } from './multipart/qhttpmultipart.js';
import { QNetworkReply } from './qnetworkreply.js';
import { checkRedirectPolicy, DEFAULT_TRANSFER_TIMEOUT, QNetworkRequest, type RequestLike } from './qnetworkrequest.js';
import { Attribute, Operation, RedirectPolicy } from './request-types.js';
import { Session } from './session.js';
import { Upload, type RequestBody } from './upload.js';

/** Sends HTTP and HTTPS requests, and keeps connections, cookies and accepted credentials between them. */
export class QNetworkAccessManager extends QObject {
  static readonly Operation = Operation;
  static readonly HeadOperation = Operation.HeadOperation;
  static readonly GetOperation = Operation.GetOperation;
  static readonly PutOperation = Operation.PutOperation;
  static readonly PostOperation = Operation.PostOperation;
  static readonly DeleteOperation = Operation.DeleteOperation;
  static readonly CustomOperation = Operation.CustomOperation;

  /** Emitted when a reply has finished, before the reply's own `finished`. */
  readonly finished = new Signal<[reply: QNetworkReply]>(this, 'finished(QNetworkReply*)');
  /** Emitted when a server asks for a Basic or Digest login. Fill in `authenticator` before the slot returns. */
  readonly authenticationRequired = new Signal<[reply: QNetworkReply, authenticator: QAuthenticator]>(
    this,
    'authenticationRequired(QNetworkReply*,QAuthenticator*)',
  );
  /** Emitted when a proxy asks for credentials. Fill in `authenticator` before the slot returns. */
  readonly proxyAuthenticationRequired = new Signal<[proxy: QNetworkProxy, authenticator: QAuthenticator]>(
    this,
    'proxyAuthenticationRequired(QNetworkProxy,QAuthenticator*)',
  );
  /** Emitted with the problems of a server's certificate, before the reply's own `sslErrors`. */
  readonly sslErrors = new Signal<[reply: QNetworkReply, errors: QSslError[]]>(
    this,
    'sslErrors(QNetworkReply*,QList<QSslError>)',
  );
  /** Emitted before a request is sent on an encrypted connection, and before the reply's own `encrypted`. */
  readonly encrypted = new Signal<[reply: QNetworkReply]>(this, 'encrypted(QNetworkReply*)');

  readonly #session = new Session(this.proxyAuthenticationRequired);
  /** The first jar becomes a child only when the program asks for it. */
  #isJarKnown = false;
  #redirectPolicy = RedirectPolicy.NoLessSafeRedirectPolicy;
  #transferTimeout = 0;
  #autoDeletesReplies = false;

  /** Starts a GET. Like every request, it begins once control is back in the event loop. */
  get(request: RequestLike): QNetworkReply {
    return this.createRequest(Operation.GetOperation, new QNetworkRequest(request), null);
  }

  /** Starts a HEAD. */
  head(request: RequestLike): QNetworkReply {
    return this.createRequest(Operation.HeadOperation, new QNetworkRequest(request), null);
  }

  /** Starts a POST. A device must stay open until the reply has finished. */
  post(request: RequestLike, data: RequestBody | QHttpMultiPart | null): QNetworkReply {
    return this.#upload(Operation.PostOperation, new QNetworkRequest(request), data);
  }

  /** Starts a PUT. A device must stay open until the reply has finished. */
  put(request: RequestLike, data: RequestBody | QHttpMultiPart | null): QNetworkReply {
    return this.#upload(Operation.PutOperation, new QNetworkRequest(request), data);
  }

  /** Starts a DELETE. */
  deleteResource(request: RequestLike): QNetworkReply {
    return this.createRequest(Operation.DeleteOperation, new QNetworkRequest(request), null);
  }

  /** Starts a request with any method, such as `PATCH`. */
  sendCustomRequest(
    request: RequestLike,
    verb: string,
    data: RequestBody | QHttpMultiPart | null = null,
  ): QNetworkReply {
    const custom = new QNetworkRequest(request);
    custom.setAttribute(Attribute.CustomVerbAttribute, verb);
    return this.#upload(Operation.CustomOperation, custom, data);
  }

  /** The jar that keeps the cookies of responses, and gives those of requests. */
  cookieJar(): QNetworkCookieJar {
    if (!this.#isJarKnown) this.setCookieJar(this.#session.cookieJar);
    return this.#session.cookieJar;
  }

  /**
   * Sets `cookieJar()`, and makes the manager the jar's parent. The previous jar is destroyed if the manager is still
   * its parent.
   */
  setCookieJar(jar: QNetworkCookieJar): void {
    if (!(jar instanceof QNetworkCookieJar)) throw wrongType('jar', 'a QNetworkCookieJar', jar);
    const before = this.#session.cookieJar;
    if (jar === before && this.#isJarKnown) return;
    jar.setParent(this);
    this.#session.cookieJar = jar;
    this.#isJarKnown = true;
    if (before !== jar && before.parent() === this) before.destroy();
  }

  /** A copy of the proxy setting. The default, `DefaultProxy`, means `QNetworkProxy.applicationProxy()`. */
  proxy(): QNetworkProxy {
    return copyProxy(this.#session.proxy);
  }

  /** Sets the proxy for later requests, in place of any factory. */
  setProxy(proxy: QNetworkProxy | ProxyType): void {
    this.#session.proxy = copyProxy(proxy);
    this.#session.proxyFactory = null;
  }

  /** The factory that chooses this manager's proxies, or null. */
  proxyFactory(): QNetworkProxyFactory | null {
    return this.#session.proxyFactory;
  }

  /** Sets `proxyFactory()`, in place of any proxy. */
  setProxyFactory(factory: QNetworkProxyFactory | null): void {
    checkFactory(factory);
    this.#session.proxy = new QNetworkProxy(ProxyType.DefaultProxy);
    this.#session.proxyFactory = factory;
  }

  /**
   * Which redirects are followed, for requests that do not set their own policy; `NoLessSafeRedirectPolicy` by default.
   */
  redirectPolicy(): RedirectPolicy {
    return this.#redirectPolicy;
  }

  /** Sets `redirectPolicy()`. */
  setRedirectPolicy(policy: RedirectPolicy): void {
    checkRedirectPolicy(policy);
    this.#redirectPolicy = policy;
  }

  /** The milliseconds without progress after which a request is aborted; 0, the default, is never. */
  transferTimeout(): number {
    return this.#transferTimeout;
  }

  /** Sets `transferTimeout()`. */
  setTransferTimeout(msecs: number = DEFAULT_TRANSFER_TIMEOUT): void {
    checkInteger('msecs', msecs, 0, MAX_INT32);
    this.#transferTimeout = msecs;
  }

  /** Whether replies get `deleteLater()` when they finish; false by default. */
  autoDeleteReplies(): boolean {
    return this.#autoDeletesReplies;
  }

  /** Sets `autoDeleteReplies()`. */
  setAutoDeleteReplies(enabled: boolean): void {
    this.#autoDeletesReplies = enabled;
  }

  /** Closes the connections that are waiting for another request. */
  clearConnectionCache(): void {
    this.#session.connections.closeIdle();
  }

  /** Like `clearConnectionCache`, and also forgets credentials. */
  clearAccessCache(): void {
    this.#session.logins.clear();
    this.clearConnectionCache();
  }

  /**
   * Override this to see or change every request. `request` is a copy, which you may change before you call
   * `super.createRequest`. A QHttpMultiPart body arrives as a device.
   */
  protected createRequest(operation: Operation, request: QNetworkRequest, data: RequestBody | null): QNetworkReply {
    if (this[kLifecycle] !== Lifecycle.Alive)
      throw new TypeError('A destroyed QNetworkAccessManager cannot be used again');
    const method = methodOf(operation, request);
    const upload = data === null ? null : new Upload(data);
    const settled = new QNetworkRequest(request);
    if (settled.transferTimeout() === 0) settled.setTransferTimeout(this.#transferTimeout);
    settled.setAttribute(
      Attribute.RedirectPolicyAttribute,
      settled.attribute(Attribute.RedirectPolicyAttribute) ?? this.#redirectPolicy,
    );
    const reply: QNetworkReply = new QNetworkReply(this, operation, {
      session: this.#session,
      request: settled,
      method,
      upload,
      askServerLogin: (authenticator) => this.authenticationRequired.emit(reply, authenticator),
    });
    reply.sslErrors.connect(this, (errors) => this.sslErrors.emit(reply, errors));
    reply.encrypted.connect(this, () => this.encrypted.emit(reply));
    reply.finished.connect(this, () => {
      if (this.#autoDeletesReplies) reply.deleteLater();
      this.finished.emit(reply);
    });
    return reply;
  }

  /** @internal */
  override [kFinalize](): void {
    this.#session.close();
  }

  #upload(operation: Operation, request: QNetworkRequest, data: RequestBody | QHttpMultiPart | null): QNetworkReply {
    return this.createRequest(operation, request, data instanceof QHttpMultiPart ? data.toBodyOf(request) : data);
  }
}

function methodOf(operation: Operation, request: QNetworkRequest): string {
  checkInteger('operation', operation, Operation.HeadOperation, Operation.CustomOperation);
  const verb =
    ['HEAD', 'GET', 'PUT', 'POST', 'DELETE'][operation - 1] ?? request.attribute(Attribute.CustomVerbAttribute) ?? '';
  checkToken('verb', verb);
  return verb.toUpperCase();
}
