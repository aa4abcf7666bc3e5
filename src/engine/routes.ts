// The choice between a direct engine and a proxy's.
import type { NetworkLayerProtocol } from '../core/qhostaddress.js';
import { QNetworkProxy } from '../core/qnetworkproxy.js';
import { NativeEngine } from './native-engine.js';
import type { EngineReceiver, SocketEngine } from './socket-engine.js';
import type { SocketState, SocketType } from './socket-types.js';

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
  const type = proxy?.type() ?? QNetworkProxy.DefaultProxy;
  return query.port >= 0 && (type === QNetworkProxy.DefaultProxy || type === QNetworkProxy.NoProxy) ? DIRECT : null;
}

/** An engine for a descriptor that exists already. Check its `isValid`. */
export function adoptEngine(fd: number, state: SocketState, receiver: EngineReceiver): SocketEngine {
  return NativeEngine.adopt(fd, state, receiver);
}
