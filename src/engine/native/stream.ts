import { WriteQueue } from '../../io/write-queue.js';
import { addon } from './addon.js';
import { sendQueued } from './descriptor.js';
import { Errno, isShortage } from './errno.js';
import { addReceive, SMALL_TRANSFER, type ReceiveTarget, type SendSource } from './transfer-batch.js';

function isLasting(status: number): boolean {
  return status < 0 && status !== Errno.EWOULDBLOCK && status !== Errno.EINTR && !isShortage(status);
}

/**
 * The transfers of a native stream socket. What a batch has fetched or been told waits here as it would have in the
 * kernel, so the layers above cannot tell the difference.
 */
export class NativeStream implements ReceiveTarget, SendSource {
  /** All that the kernel has taken. */
  sentCount = 0;
  /** Bytes, the end or the error that came in their place, or null. */
  #fetched: Buffer | number | null = null;
  /** Why the connection failed, or 0. The kernel says that once; after it, a send gives EPIPE and a receive the end. */
  #error = 0;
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
    if (typeof result === 'number' && result < 0 && !this.keepError(result)) return;
    this.#fetched = result;
  }

  /** A failure is left for `send` or `receive` to tell. */
  onSent(queue: WriteQueue, result: number): void {
    if (result < 0) return void this.keepError(result);
    queue.skip(result);
    this.sentCount += result;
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
    const count = this.#receive(fd, target, start, end);
    if (count < 0) this.keepError(count);
    // EPIPE is no failure of the connection's reading half.
    return count === 0 && this.#error !== Errno.EPIPE ? this.#error : count;
  }

  /** Gives the count, or a negated error number. A queue keeps its bytes. */
  send(fd: number, data: Buffer | WriteQueue): number {
    const count = data instanceof WriteQueue ? sendQueued(fd, data) : addon.send(fd, data, 0, data.length);
    if (count >= 0) this.sentCount += count;
    return count === Errno.EPIPE ? this.#error || count : count;
  }

  /** Keeps an error for `send` and `receive` to tell. False for one that will pass. */
  keepError(status: number): boolean {
    if (isLasting(status)) this.#error ||= status;
    return isLasting(status);
  }

  #receive(fd: number, target: Buffer, start: number, end: number): number {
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
