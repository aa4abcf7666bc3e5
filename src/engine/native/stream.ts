import { addon } from './addon.js';
import { Errno } from './errno.js';
import { addReceive, SMALL_TRANSFER, type ReceiveTarget } from './transfer-batch.js';

/**
 * The receiving side of a native TCP engine. What a batch has fetched waits here as it would have in the kernel, so
 * the layers above cannot tell the difference.
 */
export class NativeStream implements ReceiveTarget {
  /** Bytes, the error that came in their place, or null. */
  #fetched: Buffer | number | null = null;
  #wasLarge = false;

  get hasFetched(): boolean {
    return this.#fetched !== null;
  }

  get fetchedSize(): number {
    return typeof this.#fetched === 'number' ? 0 : (this.#fetched?.length ?? 0);
  }

  /** Joins the batch of receives, unless the socket is in the midst of a large transfer. */
  fetch(fd: number): void {
    if (this.#fetched === null && !this.#wasLarge) addReceive(fd, this);
  }

  onReceived(result: Buffer | number): void {
    if (result !== Errno.EWOULDBLOCK) this.#fetched = result;
  }

  /** The fetched bytes, for the caller to keep, if they are all that had come and are no more than `maxSize`. */
  take(maxSize: number): Buffer | null {
    const fetched = this.#fetched;
    if (typeof fetched !== 'object' || !fetched || fetched.length > maxSize || fetched.length === SMALL_TRANSFER)
      return null;
    this.#fetched = null;
    return fetched;
  }

  /** Gives the count, 0 at the end of the stream, or a negated error number. */
  receive(fd: number, target: Buffer, start: number, end: number): number {
    const fetched = this.#fetched;
    if (fetched === null) {
      const count = addon.receive(fd, target, start, end);
      this.#wasLarge = count >= SMALL_TRANSFER;
      return count;
    }
    this.#fetched = null;
    if (typeof fetched === 'number') return fetched;
    const copied = fetched.copy(target, start, 0, Math.min(fetched.length, end - start));
    if (copied < fetched.length) this.#fetched = fetched.subarray(copied);
    if (copied < SMALL_TRANSFER || start + copied === end) return copied;

    const more = addon.receive(fd, target, start + copied, end);
    // The kernel tells of an error once, but of the end again: that must wait until a reply has left.
    if (more < 0) this.onReceived(more);
    this.#wasLarge = true;
    return copied + Math.max(more, 0);
  }
}
