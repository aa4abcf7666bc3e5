// The proxy variables, as people write them.
import { unescape } from 'node:querystring';
import { qWarning } from '../../core/messages.js';
import { QHostAddress } from '../../values/qhostaddress.js';
import { ProxyType, QNetworkProxy } from '../../values/qnetworkproxy.js';
import { QueryType, type QNetworkProxyQuery } from '../../values/qnetworkproxyquery.js';
import { toAsciiHostName } from '../native/resolver.js';

type Environment = Readonly<Record<string, string | undefined>>;

const SOCKS5 = { type: ProxyType.Socks5Proxy, port: 1080 };
const SCHEMES = new Map([
  ['http', { type: ProxyType.HttpProxy, port: 8080 }],
  ['socks', SOCKS5],
  ['socks5', SOCKS5],
  ['socks5h', SOCKS5],
]);
const WEB_PORTS = new Map([
  ['http', 80],
  ['https', 443],
]);

/** Not `new URL`, which drops port 80 and stumbles over a `#` or `/` that was typed into a password. */
const PROXY_URL = /^(?:([a-z][a-z\d+.-]*):\/\/)?(?:([^:]*)(?::(.*))?@)?([^@/]*)\/*$/is;

/** The proxy that `environment` gives for `query`, or null for none. */
export function proxyFromEnvironment(query: QNetworkProxyQuery, environment: Environment): QNetworkProxy | null {
  const tag = query.protocolTag().toLowerCase();
  const port = query.peerPort() === -1 ? WEB_PORTS.get(tag) : query.peerPort();
  const exceptions = read(environment, 'no_proxy').split(/[\s,;]+/);
  if (exceptions.some((entry) => isExcepted(entry, query.peerHostName(), port))) return null;

  const names = [...(WEB_PORTS.has(tag) ? [`${tag}_proxy`] : []), 'all_proxy', 'http_proxy'];
  const name = names.find((one) => read(environment, one) !== '');
  if (name === undefined) return null;
  const proxy = parseProxy(read(environment, name));
  if (!proxy)
    qWarning('QNetworkProxyFactory', `${name} is ignored: expected [http://|socks5://][user:password@]host[:port]`);
  const needsSocks = query.queryType() === QueryType.UdpSocket || query.queryType() === QueryType.TcpServer;
  return needsSocks && proxy?.type() !== ProxyType.Socks5Proxy ? null : proxy;
}

/** Lower case wins. Spaces and quotes, which env files and cmd.exe leave in, are dropped. */
function read(environment: Environment, name: string): string {
  // Under CGI, HTTP_PROXY is whatever the client sent as its Proxy header.
  const isForged = name === 'http_proxy' && environment.REQUEST_METHOD !== undefined;
  const values = [environment[name], isForged ? '' : environment[name.toUpperCase()]];
  const tidy = (value = ''): string => value.trim().replace(/^(["'])(.*)\1$/s, '$2');
  return values.map((value) => tidy(value).trim()).find(Boolean) ?? '';
}

function parseProxy(text: string): QNetworkProxy | null {
  const [, scheme = 'http', user = '', password = '', authority = ''] = PROXY_URL.exec(text) ?? [];
  const kind = SCHEMES.get(scheme.toLowerCase());
  const [host, port = kind?.port ?? 0] = splitPort(authority);
  const isHost = !new QHostAddress(host).isNull() || toAsciiHostName(host) !== null;
  if (!kind || !isHost || port < 1 || port > 0xffff) return null;
  return new QNetworkProxy(kind.type, host, port, unescape(user), unescape(password));
}

/** Takes `host`, `host:80`, `::1`, `[::1]` and `[::1]:80`. */
function splitPort(text: string): [host: string, port: number | undefined] {
  const [, bracketed, plain, port] = /^(?:\[(.*)\]|([^:]*))(?::(\d*))?$/.exec(text) ?? [];
  return [bracketed ?? plain ?? text, port ? Number(port) : undefined];
}

function isExcepted(entry: string, host: string, port: number | undefined): boolean {
  if (entry === '*') return true;
  const address = new QHostAddress(host);
  if (entry.includes('/')) return address.isInSubnet(QHostAddress.parseSubnet(entry));
  const [pattern, onlyPort = port] = splitPort(entry);
  if (onlyPort !== port) return false;
  if (!address.isNull()) {
    if (pattern.endsWith('.*')) return address.isInSubnet(QHostAddress.parseSubnet(pattern.replace(/(\.\*)+$/, '')));
    return address.isEqual(pattern, QHostAddress.ConvertV4MappedToIPv4);
  }
  const domain = canonical(pattern.replace(/^\*?\.?/, ''));
  return domain !== '' && `.${canonical(host)}`.endsWith(`.${domain}`);
}

function canonical(name: string): string {
  return (toAsciiHostName(name) ?? name).toLowerCase().replace(/\.$/, '');
}
