// The choice between a direct engine and a proxy's.
import { QHostAddress, NetworkLayerProtocol } from '../values/qhostaddress.js';
import { application, Capability, isDirect, ProxyType, type QNetworkProxy } from '../values/qnetworkproxy.js';
import { QNetworkProxyQuery, QueryType } from '../values/qnetworkproxyquery.js';
import { NativeEngine } from './native/native-engine.js';
import { pickProxy } from './proxy/qnetworkproxyfactory.js';
import { restoreEndpoints, Socks5Listener } from './proxy/socks5-listener.js';
import { Socks5UdpEngine } from './proxy/socks5-udp-engine.js';
import { TunnelEngine } from './proxy/tunnel-engine.js';
import type { EngineReceiver, SocketEngine } from './socket-engine.js';
import { SocketType, type SocketState } from './socket-types.js';

/** What a socket or server is about to do. */
export interface RouteQuery {
  readonly type: SocketType;
  readonly isServer: boolean;
  /** The name or address to connect to, or the address that a server will listen on. Empty for a socket that binds. */
  readonly host: string;
  readonly port: number;
}

/** A way to reach the network. */
export interface Route {
  /** Whether its engines take host names, so that no lookup is needed here. */
  readonly resolvesNames: boolean;
  /** Check the engine's `isValid`. */
  openEngine(type: SocketType, protocol: NetworkLayerProtocol, receiver: EngineReceiver): SocketEngine;
}

export const DIRECT: Route = {
  resolvesNames: false,
  openEngine: (type, protocol, receiver) => NativeEngine.open(type, protocol, receiver),
};

/** The route that `proxy` gives, where null stands for `DefaultProxy`. Null if no proxy that applies can do what is asked. */
export function chooseRoute(proxy: QNetworkProxy | null, query: RouteQuery): Route | null {
  const isDefault = proxy === null || proxy.type() === ProxyType.DefaultProxy;
  if (isDefault ? application.proxies === null : isDirect(proxy)) return DIRECT;
  // As in Qt, a server on loopback is local whatever proxy it was given.
  if (query.isServer && new QHostAddress(query.host).isLoopback()) return DIRECT;
  const isCapable = (candidate: QNetworkProxy): boolean => canServe(candidate, query);
  const chosen = isDefault ? pickProxy(toProxyQuery(query), isCapable) : proxy;
  if (!chosen || !isCapable(chosen)) return null;
  return isDirect(chosen) ? DIRECT : routeThrough(chosen, query);
}

/** An engine for a descriptor that exists already. Check its `isValid`. */
export function adoptEngine(fd: number, state: SocketState, receiver: EngineReceiver): SocketEngine {
  const engine = NativeEngine.adopt(fd, state, receiver);
  restoreEndpoints(engine);
  return engine;
}

function toProxyQuery({ type, isServer, host, port }: RouteQuery): QNetworkProxyQuery {
  if (isServer) return new QNetworkProxyQuery(port);
  const queryType = type === SocketType.UdpSocket ? QueryType.UdpSocket : QueryType.TcpSocket;
  return host === '' ? new QNetworkProxyQuery(port, '', queryType) : new QNetworkProxyQuery(host, port, '', queryType);
}

function canServe(proxy: QNetworkProxy, { type, isServer }: RouteQuery): boolean {
  if (isDirect(proxy)) return true;
  const has = (capability: Capability): boolean => (proxy.capabilities() & capability) !== 0;
  const isSocks = proxy.type() === ProxyType.Socks5Proxy;
  if (isServer) return isSocks && has(Capability.ListeningCapability);
  if (type === SocketType.UdpSocket) return isSocks && has(Capability.UdpTunnelingCapability);
  return (isSocks || proxy.type() === ProxyType.HttpProxy) && has(Capability.TunnelingCapability);
}

function routeThrough(proxy: QNetworkProxy, { isServer, host }: RouteQuery): Route {
  return {
    resolvesNames: (proxy.capabilities() & Capability.HostNameLookupCapability) !== 0,
    openEngine(type, protocol, receiver) {
      if (isServer) return new Socks5Listener(proxy, NetworkLayerProtocol.AnyIPProtocol, receiver);
      // The protocol of the peer says nothing about that of the proxy, so it counts only for a bind.
      const ours = host === '' ? protocol : NetworkLayerProtocol.AnyIPProtocol;
      return new (type === SocketType.UdpSocket ? Socks5UdpEngine : TunnelEngine)(proxy, ours, receiver);
    },
  };
}
