import type { SecureContext } from 'node:tls';
import type { Signal } from '../core/signal.js';
import { pickProxy, type QNetworkProxyFactory } from '../engine/proxy/qnetworkproxyfactory.js';
import type { QTcpSocket } from '../network/qtcpsocket.js';
import type { QSslConfiguration } from '../tls/qsslconfiguration.js';
import { askForCredentials, toCredentials, type Credentials } from '../values/credentials.js';
import type { QAuthenticator } from '../values/qauthenticator.js';
import { headersOf, isDirect, ProxyType, QNetworkProxy } from '../values/qnetworkproxy.js';
import { hostOf, QNetworkProxyQuery } from '../values/qnetworkproxyquery.js';
import { Connections, type Destination } from './connections.js';
import { CookieJar } from './cookie-jar.js';
import { NetworkError, ReplyError, handshakeFailed } from './network-errors.js';

const MAX_LOGINS = 256;

const contextNumbers = new WeakMap<SecureContext, number>();
let lastContextNumber = 0;

/** How a request travels. */
export interface Way {
  readonly destination: Destination;
  /** The HTTP proxy that is handed the request itself, as opposed to a tunnel. */
  readonly forwarder: QNetworkProxy | null;
}

/** What the requests of one manager share. */
export class Session {
  readonly connections = new Connections();
  readonly cookies = new CookieJar();
  /** Credentials that were asked for, by origin or by proxy. */
  readonly logins = new Map<string, Credentials>();
  proxy = new QNetworkProxy();
  proxyFactory: QNetworkProxyFactory | null = null;
  readonly #proxyAuthenticationRequired: Signal<[QNetworkProxy, QAuthenticator]>;

  constructor(proxyAuthenticationRequired: Signal<[QNetworkProxy, QAuthenticator]>) {
    this.#proxyAuthenticationRequired = proxyAuthenticationRequired;
  }

  /** Null if no proxy that applies can carry the request. */
  proxyFor(url: URL): QNetworkProxy | null {
    const isCapable = (proxy: QNetworkProxy): boolean => isDirect(proxy) || canTunnel(proxy) || canForward(proxy, url);
    if (this.proxy.type() !== ProxyType.DefaultProxy) return isCapable(this.proxy) ? this.proxy : null;
    return pickProxy(new QNetworkProxyQuery(url), isCapable, this.proxyFactory ?? undefined);
  }

  wayTo(url: URL, proxy: QNetworkProxy | null, configuration: QSslConfiguration): Way {
    if (!proxy) throw new ReplyError(NetworkError.ProxyNotFoundError, 'No suitable proxy found');
    const forwarder = canForward(proxy, url) ? proxy : null;
    const ssl = url.protocol === 'https:' ? configuration : null;
    const host = forwarder?.hostName() ?? hostOf(url);
    const port = forwarder?.port() ?? Number(url.port || (ssl ? 443 : 80));
    const tunnel = forwarder || isDirect(proxy) ? null : proxy;
    const tunnelKey = tunnel && [loginKey(tunnel), tunnel.capabilities(), [...headersOf(tunnel)]];
    const key = JSON.stringify([host, port, ssl && sslKey(ssl), tunnelKey]);
    return { forwarder, destination: { key, host, port, ssl, prepare: (socket) => this.#prepare(socket, tunnel) } };
  }

  remember(key: string, credentials: Credentials): void {
    const [oldest = ''] = this.logins.keys();
    if (this.logins.size >= MAX_LOGINS) this.logins.delete(oldest);
    this.logins.set(key, credentials);
  }

  /** The credentials that have been given for `proxy` after it asked. */
  proxyLogin(proxy: QNetworkProxy): Credentials | null {
    return this.logins.get(loginKey(proxy)) ?? null;
  }

  /** Finds other credentials for a proxy that has refused `refused`. */
  askProxyLogin(proxy: QNetworkProxy, realm: string, refused: Credentials | null): Credentials | null {
    const latest = this.proxyLogin(proxy) ?? toCredentials(proxy.user(), proxy.password());
    const isUntried = latest !== null && (latest.user !== refused?.user || latest.password !== refused.password);
    const ask = (authenticator: QAuthenticator): void =>
      this.#proxyAuthenticationRequired.emit(new QNetworkProxy(proxy), authenticator);
    const credentials = isUntried ? latest : askForCredentials(realm, refused, ask);
    if (credentials) this.remember(loginKey(proxy), credentials);
    else this.logins.delete(loginKey(proxy));
    return credentials;
  }

  close(): void {
    this.connections.closeAll();
    this.logins.clear();
  }

  #prepare(socket: QTcpSocket, tunnel: QNetworkProxy | null): void {
    if (!tunnel) return socket.setProxy(ProxyType.NoProxy);
    let tried = this.proxyLogin(tunnel) ?? toCredentials(tunnel.user(), tunnel.password());
    const proxy = new QNetworkProxy(tunnel);
    if (tried) fillIn(proxy, tried);
    socket.setProxy(proxy);
    socket.proxyAuthenticationRequired.connect((_proxy, authenticator) => {
      tried = this.askProxyLogin(tunnel, authenticator.realm(), tried);
      if (tried) fillIn(authenticator, tried);
    });
  }
}

function fillIn(holder: QNetworkProxy | QAuthenticator, { user, password }: Credentials): void {
  holder.setUser(user);
  holder.setPassword(password);
}

function loginKey(proxy: QNetworkProxy): string {
  return JSON.stringify([proxy.type(), proxy.hostName(), proxy.port(), proxy.user(), proxy.password()]);
}

function canTunnel(proxy: QNetworkProxy): boolean {
  return proxy.type() !== ProxyType.HttpCachingProxy && proxy.isTransparentProxy();
}

/** Plain HTTP is handed to an HTTP proxy whole, since many allow CONNECT to port 443 only. */
function canForward(proxy: QNetworkProxy, url: URL): boolean {
  const speaksHttp = proxy.type() === ProxyType.HttpProxy || proxy.type() === ProxyType.HttpCachingProxy;
  return speaksHttp && proxy.isCachingProxy() && url.protocol === 'http:';
}

/** The same only where trust and identity are. */
function sslKey(ssl: QSslConfiguration): string {
  let secureContext;
  try {
    secureContext = ssl.toSecureContext();
  } catch (error) {
    throw handshakeFailed((error as Error).message);
  }
  const number = contextNumbers.get(secureContext) ?? ++lastContextNumber;
  contextNumbers.set(secureContext, number);
  return `${number} ${ssl.peerVerifyMode()}`;
}
