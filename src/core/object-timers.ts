import { inspect } from 'node:util';
import { reportUncaught, startTicking } from './event-loop.js';

/** The argument of `QObject.timerEvent`. */
export class QTimerEvent {
  readonly #timerId: number;

  constructor(timerId: number) {
    this.#timerId = timerId;
  }

  /** The id that `startTimer` returned. */
  timerId(): number {
    return this.#timerId;
  }

  /** @internal */
  [inspect.custom](): string {
    return `QTimerEvent(${this.#timerId})`;
  }
}

let lastId = 0;

/** The timers of one object's `startTimer`. */
export class ObjectTimers {
  readonly #cancellers = new Map<number, () => void>();

  start(msecs: number, onTimer: (event: QTimerEvent) => void): number {
    const id = ++lastId;
    const arm = (): void => void this.#cancellers.set(id, startTicking(fire, msecs));
    const fire = (): void => {
      if (msecs === 0 && this.kill(id)) arm();
      try {
        onTimer(new QTimerEvent(id));
      } catch (error) {
        reportUncaught(error);
      }
    };
    arm();
    return id;
  }

  /** False if there is no such timer. */
  kill(id: number): boolean {
    this.#cancellers.get(id)?.();
    return this.#cancellers.delete(id);
  }

  killAll(): void {
    for (const id of this.#cancellers.keys()) this.kill(id);
  }
}
