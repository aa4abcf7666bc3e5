import { inNextTurn } from '../../../core/event-loop.js';
import { kReader } from '../../../core/internal.js';
import { QIODevice } from '../../../io/qiodevice.js';

/** One end of a connection in memory, over which a host reaches its own objects. */
export class Loopback extends QIODevice {
  #peer: Loopback | null = null;
  #isReadDue = false;

  static pair(): [Loopback, Loopback] {
    const [first, second] = [new Loopback(), new Loopback()];
    first.#peer = second;
    second.#peer = first;
    first.open(QIODevice.ReadWrite);
    second.open(QIODevice.ReadWrite);
    return [first, second];
  }

  override isSequential(): boolean {
    return true;
  }

  override close(): void {
    const peer = this.#peer;
    this.#peer = null;
    super.close();
    peer?.close();
  }

  protected override readData(): number {
    return 0;
  }

  protected override writeData(data: Buffer): number {
    const peer = this.#peer;
    if (!peer) return -1;
    peer[kReader].append(data, 0, data.length);
    if (!peer.#isReadDue) inNextTurn(() => peer.#announce());
    peer.#isReadDue = true;
    return data.length;
  }

  #announce(): void {
    this.#isReadDue = false;
    if (this.isOpen()) this.readyRead.emit();
  }
}
