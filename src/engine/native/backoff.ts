import { Deadline } from '../../core/deadline.js';
import { qWarning } from '../../core/messages.js';
import { setAlarm } from './alarms.js';
import { sleepUntil } from './blocking-wait.js';
import { errnoText } from './errno.js';

const LONGEST_DELAY_MSECS = 128;

/**
 * Spaces out the retries after an error that will pass, such as ENOBUFS. The poller goes on reporting the socket as
 * ready, so retrying at once would spin.
 */
export class Backoff {
  /** The events that are not to be watched for just now. */
  mutedEvents = 0;
  readonly #onChange: () => void;
  #delay = 0;
  #failingEvents = 0;

  /** `onChange` hears of each change of `mutedEvents`. */
  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** The call that follows `event` has failed with `status`. */
  fail(event: number, status: number): void {
    this.#failingEvents |= event;
    if (this.mutedEvents & event) return;
    this.#lengthen(status);
    this.mutedEvents |= event;
    this.#onChange();
    setAlarm(() => {
      this.mutedEvents &= ~event;
      this.#onChange();
    }, this.#delay);
  }

  succeed(event: number): void {
    this.#failingEvents &= ~event;
    if (this.#failingEvents === 0) this.#delay = 0;
  }

  /** Comes before a blocking wait for `events`, during which no alarm runs. */
  sleep(events: number, deadline: Deadline): void {
    if (!(events & this.#failingEvents)) return;
    sleepUntil(new Deadline(Math.min(this.#delay, deadline.remaining())));
    this.#delay = Math.min(2 * this.#delay, LONGEST_DELAY_MSECS / 2);
  }

  #lengthen(status: number): void {
    if (this.#delay === LONGEST_DELAY_MSECS) return;
    this.#delay = 2 * this.#delay || 1;
    if (this.#delay === LONGEST_DELAY_MSECS) qWarning('Socket', `Still retrying after "${errnoText(status)}"`);
  }
}
