import { Deadline, DEFAULT_WAIT_MSECS } from '../../core/deadline.js';
import { Timeout } from '../../core/event-loop.js';
import { sleepUntil } from '../../engine/native/blocking-wait.js';
import { Errno } from '../../engine/native/errno.js';
import { connectLocal, type LocalAddress } from '../../engine/native/local.js';

const RETRY_MSECS = 5;

/** One attempt to reach a local server. The system never says when a full backlog has room again, so it keeps trying. */
export class LocalConnector {
  readonly #address: LocalAddress;
  readonly #isReferenced: () => boolean;
  readonly #deadline = new Deadline(DEFAULT_WAIT_MSECS);
  #onDone: ((result: number) => void) | null;
  #timer: Timeout | undefined;

  /** `onDone` gets a descriptor or a negated error number. */
  constructor(address: LocalAddress, isReferenced: () => boolean, onDone: (result: number) => void) {
    this.#address = address;
    this.#isReferenced = isReferenced;
    this.#onDone = onDone;
  }

  get isTrying(): boolean {
    return this.#onDone !== null;
  }

  tryNow(): void {
    const onDone = this.#onDone;
    const result = connectLocal(this.#address);
    this.#timer?.cancel();
    if (result === Errno.EWOULDBLOCK && !this.#deadline.hasExpired()) {
      this.#timer = new Timeout(() => this.tryNow(), RETRY_MSECS);
      if (!this.#isReferenced()) this.#timer.unref();
    } else {
      this.#onDone = null;
      onDone?.(result === Errno.EWOULDBLOCK ? Errno.ETIMEDOUT : result);
    }
  }

  /** Blocks until the attempt has ended, or until the deadline. */
  wait(deadline: Deadline): void {
    while (this.isTrying) {
      this.tryNow();
      if (this.#onDone === null || deadline.hasExpired()) return;
      sleepUntil(new Deadline(Math.min(RETRY_MSECS, deadline.remaining())));
    }
  }

  cancel(): void {
    this.#timer?.cancel();
    this.#onDone = null;
  }
}
