import { reportUncaught } from '../core/event-loop.js';
import type { Signal } from '../core/signal.js';
import { pickProxy, type QNetworkProxyFactory } from '../engine/proxy/qnetworkproxyfactory.js';
import type { QTcpSocket } from '../network/qtcpsocket.js';
import type { QSslConfiguration } from '../tls/qsslconfiguration.js';
import { basicChallenge } from '../values/challenge.js';
import { toCredentials, type Credentials } from '../values/credentials.js';
import { headersOf } from '../values/header-list.js';
import { Login, LoginAttempt } from '../values/login.js';
import type { QAuthenticator } from '../values/qauthenticator.js';
import { isDirect, ProxyType, QNetworkProxy } from '../values/qnetworkproxy.js';
import { hostOf, QNetworkProxyQuery } from '../values/qnetworkproxyquery.js';
import { QNetworkCookie, toCookieHeader } from './cookies/qnetworkcookie.js';
import { QNetworkCookieJar } from './cookies/qnetworkcookiejar.js';
import { Logins, type Challenger } from './logins.js';
import { NetworkError, ReplyError } from './network-errors.js';
import { Connections } from './wire/connections.js';
import type { Destination } from './wire/dial.js';

/** How a request travels. */
export interface Way {
  readonly destination: Destination;
  /** The HTTP proxy that is handed the request itself, as opposed to a tunnel. */
  readonly forwarder: QNetworkProxy | null;
}

/** What the requests of one manager share. */
export class Session {
  readonly connections = new Connections();
  readonly logins = new Logins();
  cookieJar = new QNetworkCookieJar();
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

  /** An empty `peerName` stands for the URL's host. */
  wayTo(url: URL, proxy: QNetworkProxy | null, configuration: QSslConfiguration, peerName: string): Way {
    if (!proxy) throw new ReplyError(NetworkError.ProxyNotFoundError, 'No suitable proxy found');
    const forwarder = canForward(proxy, url) ? proxy : null;
    const tls = url.protocol === 'https:' ? { configuration, peerName: peerName || hostOf(url) } : null;
    const host = forwarder?.hostName() ?? hostOf(url);
    const port = forwarder?.port() ?? Number(url.port || (tls ? 443 : 80));
    const via = forwarder || isDirect(proxy) ? null : proxy;
    const tunnelKey = via && [loginKey(via), via.capabilities(), [...headersOf(via)]];
    const key = JSON.stringify([host, port, tls?.peerName, tunnelKey]);
    const tunnel = via && ((socket: QTcpSocket) => this.#setTunnel(socket, via));
    return { forwarder, destination: { key, host, port, tls, tunnel } };
  }

  proxyChallenger(proxy: QNetworkProxy): Challenger {
    return {
      key: loginKey(proxy),
      hasRealms: false,
      own: toCredentials(proxy.user(), proxy.password()),
      accepts: () => true,
      prompt: (authenticator) => this.#proxyAuthenticationRequired.emit(new QNetworkProxy(proxy), authenticator),
    };
  }

  /** Empty if there is nothing to send. What a subclass of the jar throws goes where a slot's exception would. */
  cookieHeaderFor(url: URL): string {
    try {
      return toCookieHeader(this.cookieJar.cookiesForUrl(new URL(url)));
    } catch (error) {
      reportUncaught(error);
      return '';
    }
  }

  /** Takes the Set-Cookie values of a response, one a line. */
  storeCookies(url: URL, lines: Buffer): void {
    try {
      const cookies = QNetworkCookie.parseCookies(lines);
      if (cookies.length > 0) this.cookieJar.setCookiesFromUrl(cookies, new URL(url));
    } catch (error) {
      reportUncaught(error);
    }
  }

  close(): void {
    this.connections.close();
    this.logins.clear();
  }

  /** The socket answers the proxy's challenges itself, and is only given the credentials. */
  #setTunnel(socket: QTcpSocket, via: QNetworkProxy): void {
    const challenger = this.proxyChallenger(via);
    const first = this.logins.given(challenger.key) ?? challenger.own;
    const attempt = new LoginAttempt(first && new Login(first, basicChallenge('')));
    const proxy = new QNetworkProxy(via);
    if (first) fillIn(proxy, first);
    socket.setProxy(proxy);
    socket.proxyAuthenticationRequired.connect((_proxy, authenticator) => {
      const login = this.logins.answer(attempt, basicChallenge(authenticator.realm()), challenger);
      if (login) fillIn(authenticator, login.credentials);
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
