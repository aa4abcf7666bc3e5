import type { Deadline } from '../../core/deadline.js';
import type { QHostAddress } from '../../values/qhostaddress.js';
import { formatEndpoint, NOWHERE, type Endpoint } from '../endpoint.js';
import { READABLE } from '../events.js';
import { Failures } from '../failures.js';
import type { NativeEngine } from '../native/native-engine.js';
import { FAILED } from '../socket-engine.js';
import { SocketState } from '../socket-types.js';
import { HandshakeRunner } from './handshake.js';
import { ProxyEngine } from './proxy-engine.js';
import { Command, SOCKS5_FAILURES, socks5Reply, socks5Request } from './socks5.js';

/** By descriptor, the ends of a connection that a proxy accepted. The kernel knows only of the way to the proxy. */
const accepted = new Map<number, { identity: string; local: Endpoint; peer: Endpoint }>();

/** Tells a socket from a later one with the same descriptor. */
function identityOf(engine: NativeEngine): string {
  return `${formatEndpoint(engine.local)} ${formatEndpoint(engine.peer)}`;
}

/** If a proxy accepted the engine's connection, gives the engine the addresses that the proxy told of. */
export function restoreEndpoints(engine: NativeEngine): void {
  const entry = accepted.size > 0 && accepted.get(engine.descriptor);
  if (!entry) return;
  accepted.delete(engine.descriptor);
  if (entry.identity === identityOf(engine)) ({ local: engine.local, peer: engine.peer } = entry);
}

/** Listens on a SOCKS5 proxy. BIND serves one client: the link becomes its connection, and listening ends. */
export class Socks5Listener extends ProxyEngine {
  readonly #arrival = new HandshakeRunner(socks5Reply(), SOCKS5_FAILURES.closed);

  bind(host: QHostAddress, port: number): boolean {
    this.begin((credentials) => socks5Request(Command.Bind, { host, port }, credentials));
    return this.finishNow();
  }

  override listen(): boolean {
    this.state = SocketState.ListeningState;
    return true;
  }

  override accept(): number {
    const outcome = this.state === SocketState.ListeningState ? this.#arrival.advance(this.carrier) : null;
    if (!outcome || outcome.failure) {
      if (outcome) this.retire();
      this.fail(outcome?.failure ?? Failures.temporary);
      return FAILED;
    }
    const entry = { identity: identityOf(this.carrier), local: this.local, peer: outcome.endpoint ?? NOWHERE };
    const descriptor = this.carrier.detach();
    accepted.set(descriptor, entry);
    this.retire();
    return descriptor;
  }

  override wait(events: number, deadline: Deadline): number {
    while (!this.#arrival.advance(this.carrier)) {
      const ready = super.wait(events, deadline);
      if (ready <= 0) return ready;
    }
    return READABLE;
  }

  protected connectTo(): boolean {
    return this.fail(Failures.unsupported);
  }

  protected establish(endpoint: Endpoint | null): void {
    this.local = this.onProxyHost(endpoint);
    this.state = SocketState.BoundState;
  }
}
