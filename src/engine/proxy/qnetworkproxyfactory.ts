import { reportUncaught } from '../../core/event-loop.js';
import { qWarning } from '../../core/messages.js';
import { QHostAddress } from '../../values/qhostaddress.js';
import { application, copyProxy, ProxyType, QNetworkProxy, type ProxySource } from '../../values/qnetworkproxy.js';
import { QNetworkProxyQuery } from '../../values/qnetworkproxyquery.js';
import { wrongType } from '../../values/secrets.js';
import { proxyFromEnvironment } from './environment.js';

const SYSTEM: ProxySource = { queryProxy: (query) => QNetworkProxyFactory.systemProxyForQuery(query) };

/** Chooses proxies case by case. Subclass it and supply `queryProxy`. */
export abstract class QNetworkProxyFactory {
  /**
   * Override this to return the proxies for `query`, the best first. The first one that has the needed capability is
   * used.
   */
  abstract queryProxy(query: QNetworkProxyQuery): readonly QNetworkProxy[];

  /**
   * Lets `factory` choose the proxy for everything in this thread whose own setting is `DefaultProxy`. It replaces the
   * application's proxy.
   */
  static setApplicationProxyFactory(factory: QNetworkProxyFactory | null): void {
    checkFactory(factory);
    application.proxies = factory;
  }

  /** What the application's proxy or factory gives for `query`. Never empty, and `NoProxy` for loopback. */
  static proxyForQuery(query: QNetworkProxyQuery): QNetworkProxy[] {
    checkQuery(query);
    return askSource(applicationSourceFor(query), query);
  }

  /** What `all_proxy`, `http_proxy`, `https_proxy` and `no_proxy` give for `query`. */
  static systemProxyForQuery(query: QNetworkProxyQuery = new QNetworkProxyQuery()): QNetworkProxy[] {
    checkQuery(query);
    return [proxyFromEnvironment(query, process.env) ?? new QNetworkProxy(ProxyType.NoProxy)];
  }

  /** Whether environment variables such as `http_proxy` choose the application's proxies; false by default. */
  static usesSystemConfiguration(): boolean {
    return application.proxies === SYSTEM;
  }

  /**
   * Lets environment variables such as `http_proxy` choose the proxies, in place of the application's proxy or factory.
   */
  static setUseSystemConfiguration(enable: boolean): void {
    if (enable) application.proxies = SYSTEM;
    else if (application.proxies === SYSTEM) application.proxies = null;
  }
}

export function checkFactory(factory: QNetworkProxyFactory | null): void {
  if (factory !== null && typeof (Object(factory) as Partial<ProxySource>).queryProxy !== 'function') {
    throw wrongType('factory', 'a QNetworkProxyFactory or null', factory);
  }
}

/** The first proxy for `query` that `isCapable` accepts. A factory that throws gives none, so nothing goes around it. */
export function pickProxy(
  query: QNetworkProxyQuery,
  isCapable: (proxy: QNetworkProxy) => boolean,
  source: ProxySource | null = applicationSourceFor(query),
): QNetworkProxy | null {
  try {
    return askSource(source, query).find(isCapable) ?? null;
  } catch (error) {
    reportUncaught(error);
    return null;
  }
}

function applicationSourceFor(query: QNetworkProxyQuery): ProxySource | null {
  const host = query.peerHostName();
  return /^localhost(\.|$)/i.test(host) || new QHostAddress(host).isLoopback() ? null : application.proxies;
}

function askSource(source: ProxySource | null, query: QNetworkProxyQuery): QNetworkProxy[] {
  const proxies = source?.queryProxy(query).map(copyProxy);
  if (proxies?.length) return proxies;
  if (proxies) qWarning('QNetworkProxyFactory', 'The factory gave an empty list, which is taken as NoProxy');
  return [new QNetworkProxy(ProxyType.NoProxy)];
}

function checkQuery(query: QNetworkProxyQuery): void {
  if (!(query instanceof QNetworkProxyQuery)) throw wrongType('query', 'a QNetworkProxyQuery', query);
}
