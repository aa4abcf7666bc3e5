import { Deadline, DEFAULT_WAIT_MSECS } from '../../core/deadline.js';
import { inNextTurn, Timeout } from '../../core/event-loop.js';
import { setAlarm } from '../../engine/native/alarms.js';
import { sleepUntil } from '../../engine/native/blocking-wait.js';
import { Errno } from '../../engine/native/errno.js';
import { connectLocal, type LocalAddress } from '../../engine/native/local.js';

const RETRY_MSECS = 5;

/** One attempt to reach a local server. The system never says when a full backlog has room again, so it keeps trying. */
export class LocalConnector {
  readonly #address: LocalAddress;
  readonly #isReferenced: () => boolean;
  #onDone: ((result: number) => void) | null;
  /** Set once the backlog was found full. It also keeps the process alive. */
  #timeout: Timeout | undefined;
  #isRetryDue = false;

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
    if (!this.isTrying) return;
    const result = connectLocal(this.#address);
    if (result !== Errno.EWOULDBLOCK) return this.#finish(result);
    this.#timeout ??= new Timeout(() => this.#finish(Errno.ETIMEDOUT), DEFAULT_WAIT_MSECS);
    if (this.#isReferenced()) this.#timeout.ref();
    else this.#timeout.unref();
    if (this.#isRetryDue) return;
    this.#isRetryDue = true;
    setAlarm(() => {
      this.#isRetryDue = false;
      inNextTurn(() => this.tryNow());
    }, RETRY_MSECS);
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
    this.#timeout?.cancel();
    this.#onDone = null;
  }

  #finish(result: number): void {
    const onDone = this.#onDone;
    this.cancel();
    onDone?.(result);
  }
}
