import { inspect } from 'node:util';
import { checkString, describe, isUrl } from '../core/checks.js';
import { checkIntegerQuietly, printableHost, printableUrl } from './secrets.js';

/** What a proxy is wanted for. */
export enum QueryType {
  /** An outgoing TCP connection. */
  TcpSocket = 0,
  /** A UDP socket. */
  UdpSocket = 1,
  /** A server that listens for TCP connections. */
  TcpServer = 100,
  /** An HTTP request. */
  UrlRequest = 101,
}

const { TcpSocket, UdpSocket, TcpServer, UrlRequest } = QueryType;

/** A URL's host without the brackets of an IPv6 address. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[(.*)\]$/, '$1');
}

/** What a QNetworkProxyFactory is asked about. Immutable. */
export class QNetworkProxyQuery {
  static readonly QueryType = QueryType;
  static readonly TcpSocket = TcpSocket;
  static readonly UdpSocket = UdpSocket;
  static readonly TcpServer = TcpServer;
  static readonly UrlRequest = UrlRequest;

  readonly #type: QueryType;
  readonly #host: string = '';
  readonly #peerPort: number = -1;
  readonly #localPort: number = -1;
  readonly #protocolTag: string = '';
  readonly #url: string = '';

  /** For a request. */
  constructor(url?: URL, queryType?: QueryType);
  /** For a socket that connects. */
  constructor(hostName: string, port: number, protocolTag?: string, queryType?: QueryType);
  /** For a server, or a socket that binds. */
  constructor(localPort: number, protocolTag?: string, queryType?: QueryType);
  constructor(first?: URL | string | number, ...rest: unknown[]) {
    let type: unknown;
    if (first === undefined || isUrl(first)) {
      type = rest[0] ?? (first ? UrlRequest : TcpSocket);
      if (first) {
        this.#url = first.href;
        this.#host = hostOf(first);
        this.#peerPort = first.port === '' ? -1 : Number(first.port);
        this.#protocolTag = first.protocol.slice(0, -1);
      }
    } else {
      const isPeer = typeof first === 'string';
      const [port, protocolTag = '', given = isPeer ? TcpSocket : TcpServer] = isPeer ? rest : [first, ...rest];
      checkIntegerQuietly('port', port, -1, 0xffff);
      checkString('protocolTag', protocolTag);
      if (isPeer) [this.#host, this.#peerPort] = [first, port as number];
      else this.#localPort = first;
      this.#protocolTag = protocolTag as string;
      type = given;
    }
    const known = [TcpSocket, UdpSocket, TcpServer, UrlRequest].find((one) => one === type);
    if (known === undefined) throw new RangeError(`${describe(type)} is no query type`);
    this.#type = known;
  }

  /** What the proxy is wanted for. */
  queryType(): QueryType {
    return this.#type;
  }

  /** The name or address to reach; empty if there is none. */
  peerHostName(): string {
    return this.#host;
  }

  /** The port to reach, or -1. */
  peerPort(): number {
    return this.#peerPort;
  }

  /** The port to bind to, or -1. */
  localPort(): number {
    return this.#localPort;
  }

  /** The protocol that will be spoken, such as `https`; empty if unknown. */
  protocolTag(): string {
    return this.#protocolTag;
  }

  /** The URL of a request, else null. */
  url(): URL | null {
    return this.#url === '' ? null : new URL(this.#url);
  }

  /** Whether `other` asks the same. */
  equals(other: QNetworkProxyQuery): boolean {
    if (!(other instanceof QNetworkProxyQuery) || this.#url !== other.#url) return false;
    const facts = ['queryType', 'peerHostName', 'peerPort', 'localPort', 'protocolTag'] as const;
    return facts.every((fact) => this[fact]() === other[fact]());
  }

  /** @internal */
  [inspect.custom](): string {
    const url = this.url();
    const peer = this.#host && `${JSON.stringify(printableHost(this.#host))}:${this.#peerPort}`;
    const local = this.#localPort !== -1 && `local port ${this.#localPort}`;
    const parts = url ? [printableUrl(url)] : [peer, local, this.#protocolTag];
    return `QNetworkProxyQuery(${[QueryType[this.#type], ...parts].filter(Boolean).join(', ')})`;
  }
}
