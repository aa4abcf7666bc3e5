import type { Deadline } from '../../core/deadline.js';
import { headersOf } from '../../values/header-list.js';
import type { QHostAddress } from '../../values/qhostaddress.js';
import { ProxyType } from '../../values/qnetworkproxy.js';
import type { Endpoint } from '../endpoint.js';
import { SocketState } from '../socket-types.js';
import type { Target } from './handshake.js';
import { httpConnect } from './http-connect.js';
import { ProxyEngine } from './proxy-engine.js';
import { Command, socks5Request } from './socks5.js';

/** A TCP connection through a SOCKS5 or an HTTP proxy. */
export class TunnelEngine extends ProxyEngine {
  /** Chooses where the connection to the proxy comes from. */
  bind(address: QHostAddress, port: number, mode: number): boolean {
    if (!this.link.bind(address, port, mode)) return this.fail(this.carrier.failure);
    ({ state: this.state, local: this.local } = this.carrier);
    return true;
  }

  /** Qt blames an HTTP proxy for a wait that runs out, but not a SOCKS5 one. */
  override waitForConnect(deadline: Deadline): boolean {
    if (super.waitForConnect(deadline)) return true;
    if (this.proxy.type() === ProxyType.Socks5Proxy) return false;
    this.abandon(this.link.failures.timedOut);
    return true;
  }

  protected connectTo(target: Target): boolean {
    return this.begin((credentials, login) =>
      this.proxy.type() === ProxyType.Socks5Proxy
        ? socks5Request(Command.Connect, target, credentials)
        : httpConnect(target, headersOf(this.proxy), login),
    );
  }

  protected establish(endpoint: Endpoint | null): void {
    this.local = endpoint ?? this.carrier.local;
    this.state = SocketState.ConnectedState;
  }
}
