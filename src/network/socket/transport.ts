import { kReader } from '../../core/internal.js';
import { ConnectionType } from '../../core/qt.js';
import type { AnySignal } from '../../core/signal.js';
import { toError } from '../../engine/failures.js';
import { SocketState } from '../../engine/socket-types.js';
import type { Transport } from '../../io/transport.js';
import { HalfClose } from './buffers.js';
import type { SocketCore } from './core.js';

/** The read limit that a socket gets when it becomes a stream, unless it has one. */
const STREAM_READ_LIMIT = 256 * 1024;

/** A socket as promises and streams see it. */
export class SocketTransport implements Transport {
  readonly #core: SocketCore;

  constructor(core: SocketCore) {
    this.#core = core;
  }

  statusSignals(): AnySignal[] {
    return [this.#core.socket.stateChanged];
  }

  hasEnded(): boolean {
    const core = this.#core;
    return this.isClosed() || core.state === SocketState.ClosingState || core.buffers.halfClose === HalfClose.Happened;
  }

  isClosed(): boolean {
    return this.#core.state === SocketState.UnconnectedState;
  }

  failure(): Error | null {
    const { endedBy } = this.#core;
    if (!endedBy) return null;
    return toError(endedBy);
  }

  demand(size: number): void {
    const { buffers, socket } = this.#core;
    buffers.demand = size === 0 ? 0 : size + socket[kReader].retained - socket[kReader].size;
  }

  behaveAsStream(): void {
    const { buffers } = this.#core;
    if (buffers.halfClose === HalfClose.Disconnects) buffers.halfClose = HalfClose.Allowed;
    if (buffers.limit === 0) buffers.setLimit(STREAM_READ_LIMIT);
  }

  setReadQuota(quota: (() => number) | null): boolean {
    this.#core.buffers.quota = quota;
    return this.#core.buffers.isBuffered;
  }

  sendEarly(): void {
    this.#core.engine?.sendEarly?.();
  }

  endWrites(): void {
    const core = this.#core;
    if (core.isConnecting()) core.socket.connected.connect(() => this.endWrites(), ConnectionType.SingleShotConnection);
    else core.engine?.shutdownWrites();
  }

  abort(): void {
    if (this.#core.isIn(SocketState.ConnectedState)) this.#core.buffers.flush();
    this.#core.socket.abort();
  }
}
