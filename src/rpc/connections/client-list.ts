import { checkInteger } from '../../core/checks.js';
import { qWarning } from '../../core/messages.js';
import type { Connection } from '../../core/signal.js';
import type { QIODevice } from '../../io/qiodevice.js';
import { disconnectEach } from '../devices.js';
import { Link, type LinkHost } from '../link.js';
import type { QxtAbstractConnectionManager } from './qxtabstractconnectionmanager.js';

/** Hears of clients. Each `connected` is followed by exactly one `disconnected`. */
export interface ClientListener {
  connected(clientId: number): void;
  disconnected(clientId: number): void;
}

/** A link for each client of a connection manager. */
export class ClientList {
  readonly links = new Map<number, Link>();
  manager: QxtAbstractConnectionManager | null = null;
  /** Sees each new connection first, and gives false if it has dealt with it. */
  admit: ((device: QIODevice, clientId: number) => boolean) | null = null;
  readonly #host: LinkHost;
  readonly #listener: ClientListener;
  #connections: Connection[] = [];

  constructor(host: LinkHost, listener: ClientListener) {
    this.#host = host;
    this.#listener = listener;
  }

  isServer(): boolean {
    return this.links.size > 0 || this.manager?.isAcceptingConnections() === true;
  }

  /** Disconnects the clients of the manager before, and takes on those of the new one. */
  setManager(manager: QxtAbstractConnectionManager | null): void {
    this.disconnectAll();
    disconnectEach(this.#connections);
    this.manager = manager;
    if (!manager) return;
    this.#connections = [
      manager.newConnection.connect((_device, clientId) => this.#add(clientId)),
      manager.disconnected.connect((_device, clientId) => this.#remove(clientId)),
      manager.destroyed.connect(() => this.setManager(null)),
    ];
    for (const clientId of manager.clients()) this.#add(clientId);
  }

  /** Null, with a warning, for an unknown id. */
  find(caller: string, clientId: number): Link | null {
    const link = this.links.get(clientId);
    if (link) return link;
    checkInteger('clientId', clientId, 0);
    qWarning(caller, this.isServer() ? `There is no client ${clientId}` : `Not a server, so no client ${clientId}`);
    return null;
  }

  disconnectAll(): void {
    for (const clientId of [...this.links.keys()]) {
      if (this.manager?.client(clientId)) this.manager.disconnect(clientId);
    }
  }

  #add(clientId: number): void {
    // An earlier slot may have turned the client away.
    const device = this.manager?.client(clientId);
    if (!device || this.admit?.(device, clientId) === false) return;
    const link = new Link(this.#host, device, clientId);
    const { maxClients } = this.#host.limits;
    if (maxClients > 0 && this.links.size >= maxClients) {
      link.drop('TooManyClients', `The limit of ${maxClients} clients is reached`);
      return link.end();
    }
    this.links.set(clientId, link);
    this.#listener.connected(clientId);
  }

  #remove(clientId: number): void {
    const link = this.links.get(clientId);
    if (!link) return;
    link.readRemains();
    this.links.delete(clientId);
    link.end();
    this.#listener.disconnected(clientId);
  }
}
