import type { QIODevice } from '../../io/qiodevice.js';
import type { QAbstractSocket } from '../qabstractsocket.js';
import { kCore } from '../socket/core.js';
import { SocketTransport } from '../socket/transport.js';
import { USES_NAMED_PIPES } from './names.js';

/** A local socket as promises and streams see it. */
export class LocalTransport extends SocketTransport {
  readonly #socket: QAbstractSocket;
  readonly #owner: QIODevice;

  constructor(socket: QAbstractSocket, owner: QIODevice) {
    super(socket[kCore]);
    this.#socket = socket;
    this.#owner = owner;
  }

  /** A named pipe cannot be half closed. */
  override endWrites(): void {
    if (USES_NAMED_PIPES) this.#socket.disconnectFromHost();
    else super.endWrites();
  }

  override abort(): void {
    super.abort();
    this.#owner.close();
  }
}
