import { checkInteger } from '../../core/checks.js';
import { kFinalize } from '../../core/internal.js';
import { qWarning } from '../../core/messages.js';
import { QObject } from '../../core/qobject.js';
import { Signal } from '../../core/signal.js';
import type { QIODevice } from '../../io/qiodevice.js';
import { checkDevice, retireDevice, watchEnd } from '../devices.js';

/** @internal */
export const kForget = Symbol('forget');

/** Shared by all managers, so that a service that gets a new one still sees no id twice. */
let lastClientId = 0;

/** Keeps the clients of a server. A subclass finds connections and gives each to `addConnection`. */
export abstract class QxtAbstractConnectionManager extends QObject {
  /** Emitted when a client has been added. */
  readonly newConnection: Signal<[device: QIODevice, clientId: number]> = new Signal(
    this,
    'newConnection(QIODevice*,quint64)',
  );
  /** Emitted once for each client, when it is no longer listed and before `removeConnection`. */
  readonly disconnected: Signal<[device: QIODevice, clientId: number]> = new Signal(
    this,
    'disconnected(QIODevice*,quint64)',
  );
  readonly #clients = new Map<number, { device: QIODevice; stopWatching: () => void }>();

  /** Whether new clients may come. */
  abstract isAcceptingConnections(): boolean;

  /** The device of a client, or null. */
  client(clientId: number): QIODevice | null {
    return this.#clients.get(clientId)?.device ?? null;
  }

  /** The ids of the clients, oldest first. */
  clients(): number[] {
    return [...this.#clients.keys()];
  }

  /** How many clients there are. */
  clientCount(): number {
    return this.#clients.size;
  }

  /** Ends a client's connection. An unknown id is ignored with a warning. */
  disconnect(clientId: number): void {
    checkInteger('clientId', clientId, 0);
    const device = this[kForget](clientId);
    if (!device) return qWarning('QxtAbstractConnectionManager.disconnect', `There is no client ${clientId}`);
    this.disconnected.emit(device, clientId);
    this.removeConnection(device, clientId);
  }

  /**
   * Adds an open device as a client, until the device closes or its input ends. Returns the client's id, which by
   * default is a new one.
   */
  addConnection(device: QIODevice, clientId: number = lastClientId + 1): number {
    checkDevice(device);
    checkInteger('clientId', clientId, 0);
    if (this.#clients.has(clientId)) throw new RangeError(`There is a client ${clientId} already`);
    lastClientId = Math.max(lastClientId, clientId);
    this.#clients.set(clientId, { device, stopWatching: watchEnd(device, () => this.disconnect(clientId)) });
    this.newConnection.emit(device, clientId);
    return clientId;
  }

  /**
   * Disposes of the device of a client that has gone. By default the device sends what was written to it, and is then
   * destroyed.
   */
  protected removeConnection(device: QIODevice, clientId: number): void;
  protected removeConnection(device: QIODevice): void {
    retireDevice(device);
  }

  /** @internal Unlists a client without a signal, and leaves its device alone. */
  [kForget](clientId: number): QIODevice | null {
    const client = this.#clients.get(clientId);
    this.#clients.delete(clientId);
    client?.stopWatching();
    return client?.device ?? null;
  }

  /** @internal */
  override [kFinalize](): void {
    for (const clientId of this.#clients.keys()) this.disconnect(clientId);
  }
}
