import { MessageChannel } from 'node:worker_threads';
import { checkInteger, MAX_INT32 } from './checks.js';
import { kFinalize, kLifecycle, Lifecycle } from './internal.js';
import { qWarning } from './messages.js';
import { QObject } from './qobject.js';

/**
 * Lets a function wait until a slot calls `quit()` or `exit()`. Node cannot nest event loops, so write
 * `await loop.exec()`.
 */
export class QEventLoop extends QObject {
  #finish: ((returnCode: number) => void) | null = null;

  /**
   * Returns a promise of the code that is passed to `exit`, and keeps the process alive until then. The code is -1 if
   * the loop is already running, or is destroyed.
   */
  exec(): Promise<number> {
    if (this.isRunning() || this[kLifecycle] !== Lifecycle.Alive) {
      qWarning('QEventLoop.exec', this.isRunning() ? 'The loop is running already' : 'The loop was destroyed');
      return Promise.resolve(-1);
    }
    // Not a timer, which fake timers would run out.
    const { port1: keepAlive } = new MessageChannel();
    keepAlive.ref();
    return new Promise((resolve) => {
      this.#finish = (returnCode) => {
        this.#finish = null;
        keepAlive.close();
        resolve(returnCode);
      };
    });
  }

  /** Ends `exec()`. As in Qt, it does nothing unless the loop is running. */
  exit(returnCode = 0): void {
    checkInteger('returnCode', returnCode, -MAX_INT32 - 1, MAX_INT32);
    this.#finish?.(returnCode);
  }

  /** The same as `exit(0)`. */
  quit(): void {
    this.exit(0);
  }

  /** Whether `exec()` is waiting. */
  isRunning(): boolean {
    return this.#finish !== null;
  }

  /** @internal */
  override [kFinalize](): void {
    this.#finish?.(-1);
  }
}
