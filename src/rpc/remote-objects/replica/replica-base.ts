import { checkString, checkTimeout } from '../../../core/checks.js';
import type { AbortOptions } from '../../../core/emissions.js';
import { kFinalize, kLifecycle, Lifecycle } from '../../../core/internal.js';
import { QObject } from '../../../core/qobject.js';
import { signalWait } from '../../../core/signal-wait.js';
import { Signal } from '../../../core/signal.js';
import { DEFAULT_WAIT_MSECS } from '../../../core/deadline.js';
import { ReplicaState } from '../constants.js';
import type { RemoteInterface } from '../interface-types.js';
import { pumpUntil } from '../pump.js';
import type { QRemoteObjectNode } from '../qremoteobjectnode.js';
import type { Member, Property } from '../types/remote-class.js';
import type { Mirror, Observer } from './mirror.js';

/** @internal */
export const kMirror = Symbol('mirror');
/** @internal */
export const kFollow = Symbol('follow');
/** @internal */
export const kHearSignal = Symbol('hearSignal');
/** @internal */
export const kHearValues = Symbol('hearValues');
/** @internal */
export const kHearState = Symbol('hearState');
/** @internal */
export const kOwnState = Symbol('ownState');
/** @internal */
export const kAcquire = Symbol('acquire');
/** @internal */
export const kRelease = Symbol('release');
/** @internal */
export const kMakeChild = Symbol('makeChild');

/** What replicas of objects and of models have in common: they follow a source, and have a state. */
export abstract class ReplicaBase extends QObject {
  /** The enum of `state()`. */
  static readonly State = ReplicaState;
  static readonly Uninitialized = ReplicaState.Uninitialized;
  static readonly Default = ReplicaState.Default;
  static readonly Valid = ReplicaState.Valid;
  static readonly Suspect = ReplicaState.Suspect;
  static readonly SignatureMismatch = ReplicaState.SignatureMismatch;

  /** Emitted each time that it becomes valid, before `stateChanged`. It has the source's values by then. */
  readonly initialized: Signal = new Signal(this, 'initialized()');
  /** Emitted when `state()` has changed. */
  readonly stateChanged: Signal<[state: ReplicaState, oldState: ReplicaState]> = new Signal(
    this,
    'stateChanged(State,State)',
  );
  /** @internal */
  [kMirror]: Mirror | null = null;
  #node: QRemoteObjectNode | null = null;
  /** What `stateChanged` has last said. */
  #toldState = ReplicaState.Uninitialized;
  readonly #observer: Observer = {
    onStateChanged: () => this[kHearState](),
    onCaughtUp: (changed) => this[kHearValues](changed),
    onSignal: (signal, args) => this[kHearSignal](signal, args),
  };

  /** Whether its values can be trusted. */
  state(): ReplicaState {
    const state = this[kOwnState]();
    return state === ReplicaState.Valid && this[kLifecycle] !== Lifecycle.Alive ? ReplicaState.Suspect : state;
  }

  /** Whether it has heard from its source, even if that is lost by now. */
  isInitialized(): boolean {
    return this.state() === ReplicaState.Valid || this.state() === ReplicaState.Suspect;
  }

  /** Whether it is connected to its source and up to date. */
  isReplicaValid(): boolean {
    return this.state() === ReplicaState.Valid;
  }

  /** The node that it was acquired from, or null. */
  node(): QRemoteObjectNode | null {
    return this.#node;
  }

  /** Connects a replica that was made with `new` to a source, by default the one named after its class. Only once. */
  setNode(node: QRemoteObjectNode, name?: string): void {
    const declared = (this.constructor as { remoteInterface?: RemoteInterface }).remoteInterface ?? null;
    if (this.#node) throw new TypeError('A replica keeps the node that it has');
    checkString('name', name ?? declared?.className);
    node[kAcquire](this, name || (declared?.className ?? ''), declared);
  }

  /**
   * Blocks until it is valid, and gives whether it is. -1 waits for ever. Only the connections of this thread's nodes
   * are served meanwhile, so prefer `waitForSourceAsync`.
   */
  waitForSource(msecs: number = DEFAULT_WAIT_MSECS): boolean {
    checkTimeout(msecs);
    pumpUntil(() => this.#isSettled(), msecs);
    return this.isReplicaValid();
  }

  /** Resolves with true once it is valid. False at the timeout, on a signature mismatch, or if it or its node is destroyed. */
  waitForSourceAsync(msecs: number = DEFAULT_WAIT_MSECS, options?: AbortOptions): Promise<boolean> {
    return signalWait(options, (outcome) => {
      const check = (): void => (this.#isSettled() ? outcome.resolve(this.isReplicaValid()) : undefined);
      outcome.after(msecs, () => outcome.resolve(false));
      for (const signal of [this.stateChanged, this.destroyed, this.#node?.destroyed])
        if (signal) outcome.on(signal, check);
      check();
    });
  }

  /** @internal */
  [kFollow](node: QRemoteObjectNode, mirror: Mirror): void {
    this.#node = node;
    this[kMirror] = mirror;
    this.#toldState = this.state();
    mirror.observe(this.#observer);
  }

  /** @internal */
  [kOwnState](): ReplicaState {
    return this[kMirror]?.state ?? ReplicaState.Uninitialized;
  }

  /** @internal Any slot may change the state again, so it tells what holds now. */
  [kHearState](): void {
    if (this.isReplicaValid() && this.#toldState !== ReplicaState.Valid) this.initialized.emit();
    const [state, before] = [this.state(), this.#toldState];
    this.#toldState = state;
    if (state !== before) this.stateChanged.emit(state, before);
  }

  /** @internal */
  abstract [kHearValues](changed: readonly Property[]): void;

  /** @internal */
  abstract [kHearSignal](signal: Member, args: readonly unknown[]): void;

  /** @internal */
  override [kFinalize](): void {
    if (this[kMirror]) this.#node?.[kRelease](this[kMirror], this.#observer);
  }

  #isSettled(): boolean {
    const isAlive = this[kLifecycle] === Lifecycle.Alive && this.#node?.[kLifecycle] === Lifecycle.Alive;
    return !isAlive || this.isReplicaValid() || this.state() === ReplicaState.SignatureMismatch;
  }
}
