import { kLifecycle, Lifecycle } from '../../core/internal.js';
import type { Connection } from '../../core/signal.js';
import { SocketState, type SocketError } from '../../engine/socket-types.js';
import type { QIODevice } from '../../io/qiodevice.js';
import { QLocalSocket } from '../../network/local/qlocalsocket.js';
import { QAbstractSocket } from '../../network/qabstractsocket.js';
import { kCore } from '../../network/socket/core.js';
import { closeDevice, disconnectEach, isSocket, isUnconnectedSocket, watchEnd } from '../devices.js';
import { Link, type LinkHost } from '../link.js';

/** Hears of an upstream's connections. Each `connected` is followed by exactly one `disconnected`. */
export interface UpstreamListener {
  connected(): void;
  disconnected(): void;
  failed(error: SocketError): void;
}

/** The device that leads to a server or a peer. A socket stays when it disconnects, and may connect again. */
export class Upstream {
  device: QIODevice | null = null;
  /** Set while the device is connected or connecting. */
  link: Link | null = null;
  listener: UpstreamListener | null = null;
  readonly #host: LinkHost;
  #connections: Connection[] = [];
  #stopWatching: (() => void) | null = null;
  #isAnnounced = false;

  constructor(host: LinkHost) {
    this.#host = host;
  }

  /** There must be no device. */
  hold(device: QIODevice): void {
    this.device = device;
    this.#connections = [device.destroyed.connect(() => this.release())];
    if (isSocket(device)) {
      this.#connections.push(
        device.stateChanged.connect(() => this.#begin(device)),
        device.connected.connect(() => {
          this.#begin(device);
          this.#announce();
        }),
        device instanceof QAbstractSocket
          ? device.errorOccurred.connect((error) => this.listener?.failed(error))
          : device.errorOccurred.connect(() => this.listener?.failed(device[kCore].error)),
      );
    }
    this.#begin(device);
    if (!isSocket(device) || device[kCore].state === SocketState.ConnectedState) this.#announce();
  }

  /** Gives up the device. `dispose` gets it before anybody hears of that. */
  release(dispose?: (device: QIODevice) => void): QIODevice | null {
    const { device } = this;
    this.device = null;
    disconnectEach(this.#connections);
    this.#end(() => device && dispose?.(device));
    return device;
  }

  #begin(device: QIODevice): void {
    if (this.link || isUnconnectedSocket(device) || device[kLifecycle] !== Lifecycle.Alive) return;
    if (isSocket(device) && device[kCore].state === SocketState.ClosingState) return;
    // A local socket opens only once it has connected.
    if (device instanceof QLocalSocket && !device.isOpen()) return;
    const link = (this.link = new Link(this.#host, device, null));
    this.#stopWatching = watchEnd(device, () => {
      link.readRemains();
      if (this.link === link) this.#end(() => isSocket(device) || closeDevice(device));
    });
  }

  #announce(): void {
    if (!this.link || this.#isAnnounced) return;
    this.#isAnnounced = true;
    this.listener?.connected();
  }

  #end(cleanUp: () => unknown): void {
    const { link } = this;
    const wasAnnounced = this.#isAnnounced;
    this.link = null;
    this.#isAnnounced = false;
    this.#stopWatching?.();
    link?.end();
    cleanUp();
    if (wasAnnounced) this.listener?.disconnected();
  }
}
