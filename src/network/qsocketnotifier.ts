import { checkInteger, MAX_INT32, memberOf } from '../core/checks.js';
import { kFinalize, kLifecycle, Lifecycle } from '../core/internal.js';
import { qWarning } from '../core/messages.js';
import { QObject } from '../core/qobject.js';
import { Signal } from '../core/signal.js';
import { Watch } from '../engine/dispatcher.js';
import { READABLE, URGENT, WRITABLE } from '../engine/events.js';
import { addon } from '../engine/native/addon.js';
import { Errno, errnoText } from '../engine/native/errno.js';

/** What a notifier waits for. */
export enum NotifierType {
  /** There is something to read, or the stream has ended. */
  Read = 0,
  /** There is room to write. */
  Write = 1,
  /** Urgent (out-of-band) data has come. */
  Exception = 2,
}

const EVENTS = { [NotifierType.Read]: READABLE, [NotifierType.Write]: WRITABLE, [NotifierType.Exception]: URGENT };

function explain(status: number): string {
  if (status === Errno.EBADF) return 'it is not open';
  if (status === Errno.EPERM) return 'it is a file that is always ready';
  return status === Errno.EEXIST ? 'Node is watching it already' : errnoText(status);
}

/**
 * Watches a socket, a pipe or a terminal by its descriptor, which you still own. It starts enabled, and keeps the
 * process alive while it is. Disable it before you close the descriptor.
 */
export class QSocketNotifier extends QObject {
  static readonly Type = NotifierType;
  static readonly Read = NotifierType.Read;
  static readonly Write = NotifierType.Write;
  static readonly Exception = NotifierType.Exception;

  readonly #type: NotifierType;
  #socket: number;
  #watch: Watch | null = null;
  #isReferenced = true;
  #activated: Signal<[socket: number, type: NotifierType]> | undefined;

  /** With a descriptor of -1 it is invalid and disabled until `setSocket` and `setEnabled`. */
  constructor(socket: number, type: NotifierType, parent?: QObject | null);
  /** Makes a notifier that is invalid and disabled, until `setSocket` and `setEnabled`. */
  constructor(type: NotifierType, parent?: QObject | null);
  constructor(first: number, second: NotifierType | QObject | null = null, third: QObject | null = null) {
    const hasSocket = second !== null && !(second instanceof QObject);
    const [socket, type, parent] = hasSocket ? [first, second, third] : [-1, first, second];
    checkInteger('socket', socket, -1, MAX_INT32);
    checkInteger('type', type, NotifierType.Read, NotifierType.Exception);
    super(parent);
    this.#socket = socket;
    this.#type = memberOf(NotifierType, type) ?? NotifierType.Read;
    this.#enable();
  }

  /** Emitted at each turn of the event loop while the descriptor is ready, has failed or has hung up. */
  get activated(): Signal<[socket: number, type: NotifierType]> {
    return (this.#activated ??= new Signal(this, 'activated(int,int)'));
  }

  /** The descriptor. */
  socket(): number {
    return this.#socket;
  }

  /** Changes the descriptor, and disables the notifier. */
  setSocket(socket: number): void {
    checkInteger('socket', socket, -1, MAX_INT32);
    this.#disable();
    this.#socket = socket;
  }

  /** What it waits for. */
  type(): NotifierType {
    return this.#type;
  }

  /** Whether it has a descriptor. */
  isValid(): boolean {
    return this.#socket >= 0;
  }

  /** Whether it is watching. A descriptor that cannot be watched disables it, with a warning. */
  isEnabled(): boolean {
    return this.#watch !== null;
  }

  /** Starts or stops watching. */
  setEnabled(enabled: boolean): void {
    if (enabled) this.#enable();
    else this.#disable();
  }

  /** Lets the enabled notifier keep the process alive, as it does by default. */
  ref(): this {
    return this.#setReferenced(true);
  }

  /** Lets the process end although the notifier is enabled. */
  unref(): this {
    return this.#setReferenced(false);
  }

  /** @internal */
  override [kFinalize](): void {
    this.#disable();
  }

  #setReferenced(isReferenced: boolean): this {
    this.#isReferenced = isReferenced;
    this.#watch?.setReferenced(isReferenced);
    return this;
  }

  #enable(): void {
    if (this.#watch || this.#socket < 0 || this[kLifecycle] !== Lifecycle.Alive || !this.#isPollable()) return;
    const watch = new Watch(this.#socket, {
      onReady: () => {
        if (this.#isPollable()) this.#activated?.emit(this.#socket, this.#type);
      },
      onWatchFailed: (status) => this.#refuse(status),
    });
    this.#watch = watch;
    watch.setReferenced(this.#isReferenced);
    watch.want(EVENTS[this.#type], true);
    watch.commit();
  }

  #disable(): void {
    this.#watch?.close();
    this.#watch = null;
  }

  #isPollable(): boolean {
    const status = Watch.startPoller() || addon.checkPollable(this.#socket);
    if (status < 0) this.#refuse(status);
    return status === 0;
  }

  #refuse(status: number): void {
    this.#disable();
    qWarning(
      'QSocketNotifier',
      `Descriptor ${this.#socket} cannot be watched, for ${explain(status)}; disabling the notifier`,
    );
  }
}
