import { kFinalize } from '../../core/internal.js';
import type { QObject } from '../../core/qobject.js';
import { QLocalServer } from '../../network/local/qlocalserver.js';
import { QxtAbstractConnectionManager } from '../connections/qxtabstractconnectionmanager.js';

/** Takes clients from a QLocalServer. Each client's device is a QLocalSocket. */
export class QxtLocalConnectionManager extends QxtAbstractConnectionManager {
  readonly #server = new QLocalServer(this);

  constructor(parent: QObject | null = null) {
    super(parent);
    this.#server.newConnection.connect(() => {
      const socket = this.#server.nextPendingConnection();
      if (socket) this.addConnection(socket);
    });
  }

  /** Starts to listen under a name. If it returns false, `localServer().errorString()` says why. */
  listen(name: string): boolean {
    return this.#server.listen(name);
  }

  /** Stops listening. The clients stay. */
  stopListening(): void {
    this.#server.close();
  }

  /** Whether it is listening. */
  isAcceptingConnections(): boolean {
    return this.#server.isListening();
  }

  /** The listening server, for its options, its full name and its errors. */
  localServer(): QLocalServer {
    return this.#server;
  }

  /** @internal */
  override [kFinalize](): void {
    this.stopListening();
    super[kFinalize]();
  }
}
