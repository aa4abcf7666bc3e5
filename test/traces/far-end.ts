import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RawSocket } from '../support/raw-socket.js';

/** What a trace's subject talks to. Nothing here needs the event loop. */
export class FarEnd {
  /** For a local subject, a TMPDIR of its own, with the files `peer` and `refusing`. */
  readonly folder: string | null = null;
  readonly #outerTmpdir = process.env.TMPDIR;
  readonly #listener: RawSocket;
  readonly #refusing = RawSocket.bound('tcp');
  readonly udp = RawSocket.bound('udp');
  readonly #others: RawSocket[] = [];
  connection = new RawSocket(-1);

  constructor(isLocal: boolean) {
    if (isLocal) {
      process.env.TMPDIR = this.folder = realpathSync(mkdtempSync(join(tmpdir(), 'qtnet-')));
      RawSocket.listeningAt(`${this.folder}/refusing`).close();
    }
    this.#listener = this.folder ? RawSocket.listeningAt(`${this.folder}/peer`) : RawSocket.listening();
  }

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

  connect(portOrPath: number | string): boolean {
    try {
      this.#others.push(
        typeof portOrPath === 'number' ? RawSocket.connected(portOrPath) : RawSocket.connectedTo(portOrPath),
      );
      return true;
    } catch {
      return false;
    }
  }

  close(): void {
    for (const socket of [this.#listener, this.#refusing, this.udp, ...this.#others]) socket.reset();
    if (!this.folder) return;
    rmSync(this.folder, { recursive: true });
    if (this.#outerTmpdir === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = this.#outerTmpdir;
  }
}
