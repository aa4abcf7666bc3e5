import { inspect } from 'node:util';
import { checkInteger, type Bytes } from '../core/checks.js';
import { HeaderList } from './header-list.js';
import { QNetworkProxyQuery } from './qnetworkproxyquery.js';
import { checkIntegerQuietly, checkSecretString, printableHost } from './secrets.js';

/** The kinds of proxy. */
export enum ProxyType {
  /** Uses whatever is set for the whole application. */
  DefaultProxy = 0,
  /** A SOCKS5 proxy, which can carry TCP, UDP and a listening server. */
  Socks5Proxy = 1,
  /** Connects directly. */
  NoProxy = 2,
  /** An HTTP proxy that also tunnels TCP connections, with `CONNECT`. */
  HttpProxy = 3,
  /** An HTTP proxy that takes HTTP requests only. */
  HttpCachingProxy = 4,
}

/** What a proxy can do, as flags to be or-ed together. */
export enum Capability {
  /** It can carry an outgoing TCP connection. */
  TunnelingCapability = 1,
  /** It can listen for a TCP connection on your behalf. */
  ListeningCapability = 2,
  /** It can pass on UDP datagrams. */
  UdpTunnelingCapability = 4,
  /** It takes HTTP requests, and may cache the responses. */
  CachingCapability = 8,
  /** It looks host names up itself. */
  HostNameLookupCapability = 16,
  /** It can carry an SCTP connection. qtnet has no SCTP. */
  SctpTunnelingCapability = 32,
  /** It can listen for an SCTP connection. qtnet has no SCTP. */
  SctpListeningCapability = 64,
}

const EVERY_SOCKET =
  Capability.TunnelingCapability | Capability.ListeningCapability | Capability.UdpTunnelingCapability;
const DIRECT = EVERY_SOCKET | Capability.SctpTunnelingCapability | Capability.SctpListeningCapability;
const CACHING = Capability.CachingCapability | Capability.HostNameLookupCapability;

const DEFAULT_CAPABILITIES: Record<ProxyType, number> = {
  [ProxyType.DefaultProxy]: DIRECT,
  [ProxyType.Socks5Proxy]: EVERY_SOCKET | Capability.HostNameLookupCapability,
  [ProxyType.NoProxy]: DIRECT,
  [ProxyType.HttpProxy]: CACHING | Capability.TunnelingCapability,
  [ProxyType.HttpCachingProxy]: CACHING,
};

/** Whatever names the proxies for a query, the best first. */
export interface ProxySource {
  queryProxy(query: QNetworkProxyQuery): readonly QNetworkProxy[];
}

/** What `DefaultProxy` stands for in this thread: the application's proxy or its factory. Null means no proxy. */
export const application: { proxies: ProxySource | null } = { proxies: null };

/** The settings of a proxy. A socket or a manager copies them, so changing this object later has no effect there. */
export class QNetworkProxy {
  static readonly ProxyType = ProxyType;
  static readonly DefaultProxy = ProxyType.DefaultProxy;
  static readonly Socks5Proxy = ProxyType.Socks5Proxy;
  static readonly NoProxy = ProxyType.NoProxy;
  static readonly HttpProxy = ProxyType.HttpProxy;
  static readonly HttpCachingProxy = ProxyType.HttpCachingProxy;

  static readonly Capability = Capability;
  static readonly TunnelingCapability: number = Capability.TunnelingCapability;
  static readonly ListeningCapability: number = Capability.ListeningCapability;
  static readonly UdpTunnelingCapability: number = Capability.UdpTunnelingCapability;
  static readonly CachingCapability: number = Capability.CachingCapability;
  static readonly HostNameLookupCapability: number = Capability.HostNameLookupCapability;

  #type = ProxyType.DefaultProxy;
  #hostName = '';
  #port = 0;
  #user = '';
  #password = '';
  /** Null while they follow the type. */
  #capabilities: number | null = null;
  #headers = new HeaderList();

  constructor(type?: ProxyType, hostName?: string, port?: number, user?: string, password?: string);
  /** A copy. */
  constructor(other: QNetworkProxy);
  constructor(
    first: ProxyType | QNetworkProxy = ProxyType.DefaultProxy,
    host = '',
    port = 0,
    user = '',
    password = '',
  ) {
    const other = first instanceof QNetworkProxy ? first : null;
    this.setType(other ? other.#type : (first as ProxyType));
    this.setHostName(other ? other.#hostName : host);
    this.setPort(other ? other.#port : port);
    this.setUser(other ? other.#user : user);
    this.setPassword(other ? other.#password : password);
    if (!other) return;
    this.#capabilities = other.#capabilities;
    this.#headers = new HeaderList(other.#headers);
  }

  /** The proxy for every socket, server and manager whose own setting is `DefaultProxy`; `NoProxy` by default. */
  static applicationProxy(): QNetworkProxy {
    return copyProxy(application.proxies?.queryProxy(new QNetworkProxyQuery())[0] ?? ProxyType.NoProxy);
  }

  /**
   * Sets `applicationProxy()` for this thread, and removes any application proxy factory. Connections to loopback
   * addresses never use it.
   */
  static setApplicationProxy(proxy: QNetworkProxy | ProxyType): void {
    const copy = copyProxy(proxy);
    application.proxies = isDirect(copy) ? null : { queryProxy: () => [copy] };
  }

  /** The kind of proxy. */
  type(): ProxyType {
    return this.#type;
  }

  /** Sets `type()`, and with it `capabilities()` unless those were set. */
  setType(type: ProxyType): void {
    checkIntegerQuietly('type', type, ProxyType.DefaultProxy, ProxyType.HttpCachingProxy);
    this.#type = type;
  }

  /** The proxy's own name or address. */
  hostName(): string {
    return this.#hostName;
  }

  /** Sets `hostName()`. */
  setHostName(hostName: string): void {
    checkSecretString('hostName', hostName);
    this.#hostName = hostName;
  }

  /** The port that the proxy listens on. */
  port(): number {
    return this.#port;
  }

  /** Sets `port()`. */
  setPort(port: number): void {
    checkIntegerQuietly('port', port, 0, 0xffff);
    this.#port = port;
  }

  /** The user name to give to the proxy. */
  user(): string {
    return this.#user;
  }

  /** Sets `user()`. */
  setUser(user: string): void {
    checkSecretString('user', user);
    this.#user = user;
  }

  /** The password to give to the proxy. */
  password(): string {
    return this.#password;
  }

  /** Sets `password()`. */
  setPassword(password: string): void {
    checkSecretString('password', password);
    this.#password = password;
  }

  /** Flags such as `TunnelingCapability`. */
  capabilities(): number {
    return this.#capabilities ?? DEFAULT_CAPABILITIES[this.#type];
  }

  /** Sets `capabilities()`. Without `HostNameLookupCapability`, names are resolved here and the proxy gets addresses. */
  setCapabilities(capabilities: number): void {
    checkInteger('capabilities', capabilities, 0, 0x7f);
    this.#capabilities = capabilities;
  }

  /** Whether it has `CachingCapability`. */
  isCachingProxy(): boolean {
    return (this.capabilities() & Capability.CachingCapability) !== 0;
  }

  /** Whether it has `TunnelingCapability`. */
  isTransparentProxy(): boolean {
    return (this.capabilities() & Capability.TunnelingCapability) !== 0;
  }

  /** Whether a header of this name is set. */
  hasRawHeader(name: string): boolean {
    return this.#headers.has(name);
  }

  /** The value of a header; empty if it is not set. */
  rawHeader(name: string): Buffer {
    return this.#headers.getRaw(name);
  }

  /** The names of the headers that are set. */
  rawHeaderList(): string[] {
    return this.#headers.names();
  }

  /** Sets a header to send to an HTTP proxy; null removes it. */
  setRawHeader(name: string, value: Bytes | null): void {
    this.#headers.setRaw(name, value);
  }

  /** Whether `other` has the same settings. As in Qt, headers are not compared. */
  equals(other: QNetworkProxy): boolean {
    const settings = ['type', 'hostName', 'port', 'user', 'password', 'capabilities'] as const;
    return other instanceof QNetworkProxy && settings.every((setting) => this[setting]() === other[setting]());
  }

  /** @internal */
  [inspect.custom](): string {
    const parts = [ProxyType[this.#type]];
    if (!isDirect(this)) parts.push(`${JSON.stringify(printableHost(this.#hostName))}:${this.#port}`);
    if (this.#user !== '') parts.push(`user ${JSON.stringify(this.#user)}`);
    return `QNetworkProxy(${parts.join(', ')})`;
  }
}

/** Whether `proxy` names no server. */
export function isDirect(proxy: QNetworkProxy): boolean {
  return proxy.type() === ProxyType.NoProxy || proxy.type() === ProxyType.DefaultProxy;
}

/** A proxy argument as a value of its own, which later changes to the original do not reach. A bare type will do, as in C++. */
export function copyProxy(proxy: QNetworkProxy | ProxyType): QNetworkProxy {
  if (typeof proxy === 'number') return new QNetworkProxy(proxy);
  // A URL given by mistake may hold a password, so only its type is shown.
  if (!(proxy instanceof QNetworkProxy))
    throw new TypeError(`Expected a QNetworkProxy, not a value of type ${typeof proxy}`);
  return new QNetworkProxy(proxy);
}
