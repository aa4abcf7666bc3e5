import { RawSocket } from '../support/raw-socket.js';

/** What a trace's subject talks to. Nothing here needs the event loop. */
export class FarEnd {
  readonly #listener = RawSocket.listening();
  readonly #refusing = RawSocket.bound('tcp');
  readonly udp = RawSocket.bound('udp');
  readonly #others: RawSocket[] = [];
  connection = new RawSocket(-1);

  /** The number of a port that a trace gives by name. */
  port(name: unknown): number {
    const socket = { peer: this.#listener, refusing: this.#refusing, udp: this.udp }[name as string];
    return socket?.port() ?? 0;
  }

  /** Takes the newest waiting connection. */
  accept(): boolean {
    const before = this.connection;
    for (let next = this.#listener.accept(); next; next = this.#listener.accept()) {
      this.#others.push((this.connection = next));
    }
    return this.connection !== before;
  }

  connect(port: number): boolean {
    try {
      this.#others.push(RawSocket.connected(port));
      return true;
    } catch {
      return false;
    }
  }

  close(): void {
    for (const socket of [this.#listener, this.#refusing, this.udp, ...this.#others]) socket.reset();
  }
}
