// This thread's readiness dispatcher.
//
// A pass runs the posted events, then a batch from the poller, then what that batch posted. Only then are changes of
// interest handed to the poller, so that one which is undone within the pass costs no system call.
import { AsyncResource } from 'node:async_hooks';
import { reportUncaught } from '../core/event-loop.js';
import { BusyPolling, QUICK_MICROSECONDS } from './busy-polling.js';
import { READABLE, WRITABLE } from './events.js';
import { addon, MAX_BATCH } from './native/addon.js';
import { runDueAlarms } from './native/alarms.js';
import { errnoText } from './native/errno.js';
import { addInterest, runInterests, type InterestOwner } from './native/interest-batch.js';
import { runReceives, runSends } from './native/transfer-batch.js';

/** Whoever a Watch reports to. */
export interface WatchHandler extends InterestOwner {
  /** Comes before any `onReady` of a round with several, so that it can join a batch of transfers. It runs no user code. */
  prepareRead?(): void;
  prepareWrite?(): void;
  onReady(events: number): void;
}

const batch = new Int32Array(2 * MAX_BATCH);
/** By descriptor, the first of its watches. This is what keeps an open socket from being collected. */
const watches: (Watch | undefined)[] = [];
let posted: Watch[] = [];
const changed: Watch[] = [];
const busyPolling = process.env.QTNET_STAY_AWAKE === '0' ? null : new BusyPolling();
let passNumber = 0;
let isInPass = false;
let isScheduled = false;
let isStarted = false;
let referenced = 0;

const RESOURCE_OPTIONS = { requireManualDestroy: true };

/** Interest in one descriptor; there may be several. Its handler runs in the async context that it was made in. */
export class Watch extends AsyncResource {
  readonly fd: number;
  readonly #handler: WatchHandler;
  /** Events from the pass of its birth belong to an earlier user of the number. */
  readonly #bornInPass = passNumber;
  #next: Watch | undefined;
  #events = 0;
  /** The events that the poller was last told of. */
  #told = 0;
  #isChanged = false;
  #postedEvents = 0;
  #isOpen = true;
  #isReferenced = false;

  /** Gives 0 once the poller runs, or a negated error number. */
  static startPoller(): number {
    if (isStarted) return 0;
    const status = addon.startPoller(batch, (count) => Watch.#runPass(count), process.env.QTNET_POLLER === 'uv');
    isStarted = status === 0;
    if (isStarted)
      addon.startBatching(Number(process.env.QTNET_IO_URING !== '0'), Number(process.env.QTNET_AIO !== '0'));
    return status;
  }

  constructor(fd: number, handler: WatchHandler) {
    const status = Watch.startPoller();
    if (status < 0) throw new Error(`qtnet cannot start its poller: ${errnoText(status)}`);
    super('QTNET', RESOURCE_OPTIONS);
    this.fd = fd;
    this.#handler = handler;
    this.#next = watches[fd];
    watches[fd] = this;
  }

  /** Adds or removes wanted events. The poller hears of it before the loop next sleeps. */
  want(events: number, wanted: boolean): void {
    const before = this.#events;
    this.#events = wanted ? before | events : before & ~events;
    if (this.#events === before || this.#isChanged || !this.#isOpen) return;
    this.#isChanged = true;
    changed.push(this);
    Watch.#schedule();
  }

  /** Tells the poller now. */
  commit(): void {
    const status = this.#takeChange() ? addon.watch(this.fd, Watch.#toldEvents(this.fd)) : 0;
    if (status < 0) this.#handler.onWatchFailed(status);
  }

  /** Has the handler called with `events` before the loop next sleeps, whatever the poller says, and even after `close`. */
  post(events: number): void {
    if (this.#postedEvents === 0) {
      posted.push(this);
      Watch.#schedule();
    }
    this.#postedEvents |= events;
  }

  /** Whether this watch keeps the process alive. At first it does not. */
  setReferenced(isReferenced: boolean): void {
    if (isReferenced === this.#isReferenced || !this.#isOpen) return;
    this.#isReferenced = isReferenced;
    referenced += isReferenced ? 1 : -1;
    if (referenced === (isReferenced ? 1 : 0)) addon.keepAlive(referenced);
  }

  /** Takes effect at once, so the descriptor may be closed next. */
  close(): void {
    if (!this.#isOpen) return;
    this.abandon();
    if (this.#told !== 0) addon.watch(this.fd, Watch.#toldEvents(this.fd));
  }

  /** `close` for a descriptor that goes to `addon.close` next, which tells the poller more cheaply. */
  abandon(): void {
    if (!this.#isOpen) return;
    this.setReferenced(false);
    this.#isOpen = false;
    this.#events = 0;
    // `#next` is left intact, for a pass that is standing on this watch.
    if (watches[this.fd] === this) watches[this.fd] = this.#next;
    for (let other = watches[this.fd]; other; other = other.#next) {
      if (other.#next === this) other.#next = this.#next;
    }
    this.emitDestroy();
  }

  /** True if the poller has to be told, which the caller then does. */
  #takeChange(): boolean {
    if (!this.#isOpen || this.#told === this.#events) return false;
    this.#told = this.#events;
    return true;
  }

  /** Those of all the descriptor's watches. */
  static #toldEvents(fd: number): number {
    let events = 0;
    for (let watch = watches[fd]; watch; watch = watch.#next) events |= watch.#told;
    return events;
  }

  static #schedule(): void {
    if (isInPass || isScheduled) return;
    isScheduled = true;
    addon.schedulePass();
  }

  static #runPass(count: number): void {
    passNumber = (passNumber + 1) & 0x3fffffff;
    isInPass = true;
    if (count > 0) {
      busyPolling?.onEvents();
      Watch.#runPosted();
    } else {
      isScheduled = false;
      runDueAlarms();
    }
    if (count > 1) Watch.#receiveTogether(count);
    for (let index = 0; index < 2 * count; index += 2) {
      const events = batch[index + 1] ?? 0;
      for (let watch = watches[batch[index] ?? 0]; watch; watch = watch.#next) {
        if (events & watch.#events && watch.#bornInPass !== passNumber) watch.#deliver(events & watch.#events);
      }
    }
    const isLoneWrite = posted.length === 1 && ((posted[0] as Watch).#postedEvents & WRITABLE) !== 0;
    Watch.#runPosted();
    if (isLoneWrite && busyPolling?.onWrote()) addon.stayAwake(QUICK_MICROSECONDS);
    while (changed.length > 0) Watch.#commitTogether();
    isInPass = false;
    if (posted.length > 0) Watch.#schedule();
  }

  /** A descriptor with several watches is left out, for the others would not see its bytes. */
  static #receiveTogether(count: number): void {
    for (let index = 0; index < 2 * count; index += 2) {
      const watch = watches[batch[index] ?? 0];
      if (!watch || watch.#next || watch.#bornInPass === passNumber) continue;
      if ((batch[index + 1] ?? 0) & watch.#events & READABLE) watch.#handler.prepareRead?.();
    }
    runReceives();
  }

  static #sendTogether(round: readonly Watch[]): void {
    for (const watch of round) if (watch.#postedEvents & WRITABLE) watch.#handler.prepareWrite?.();
    runSends();
  }

  /** A handler that hears of a refusal may change more. */
  static #commitTogether(): void {
    for (let watch = changed.pop(); watch; watch = changed.pop()) {
      watch.#isChanged = false;
      if (watch.#takeChange()) addInterest(watch.fd, Watch.#toldEvents(watch.fd), watch.#handler);
    }
    runInterests();
  }

  /** What these handlers post in turn waits for the next round, so that none can starve the loop. */
  static #runPosted(): void {
    if (posted.length === 0) return;
    const round = posted;
    posted = [];
    if (round.length > 1) Watch.#sendTogether(round);
    for (const watch of round) {
      const events = watch.#postedEvents;
      watch.#postedEvents = 0;
      watch.#deliver(events);
    }
  }

  #deliver(events: number): void {
    try {
      this.runInAsyncScope(callHandler, undefined, this.#handler, events);
    } catch (error) {
      reportUncaught(error);
    }
  }
}

function callHandler(handler: WatchHandler, events: number): void {
  handler.onReady(events);
}
