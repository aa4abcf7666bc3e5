import { describe } from './checks.js';

/** The kinds of proxy. */
export enum ProxyType {
  DefaultProxy = 0,
  Socks5Proxy = 1,
  NoProxy = 2,
  HttpProxy = 3,
}

/** A proxy's settings. */
export class QNetworkProxy {
  static readonly ProxyType = ProxyType;
  static readonly DefaultProxy = ProxyType.DefaultProxy;
  static readonly NoProxy = ProxyType.NoProxy;

  readonly #type: ProxyType;

  constructor(type: ProxyType = ProxyType.DefaultProxy) {
    this.#type = type;
  }

  /** The kind of proxy. */
  type(): ProxyType {
    return this.#type;
  }
}

/** A proxy argument as a value of its own, which later changes to the original do not reach. A bare type will do, as in C++. */
export function copyProxy(proxy: QNetworkProxy | ProxyType): QNetworkProxy {
  if (typeof proxy === 'number') return new QNetworkProxy(proxy);
  if (!(proxy instanceof QNetworkProxy)) throw new TypeError(`Expected a QNetworkProxy, not ${describe(proxy)}`);
  return new QNetworkProxy(proxy.type());
}
