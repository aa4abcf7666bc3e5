import type { AnySignal } from '../core/signal.js';

/** What promises and streams need from a connection, beyond the members of QIODevice. */
export interface Transport {
  /** The device's signals, besides QIODevice's, after which `hasEnded` or `isClosed` may answer anew. */
  statusSignals(): AnySignal[];
  /** No more bytes will arrive. */
  hasEnded(): boolean;
  /** No more bytes will be sent. */
  isClosed(): boolean;
  /** Why it ended, unless that was an orderly close. */
  failure(): Error | null;
  /** Lets the read buffer grow to `size` in spite of its limit; 0 takes that back. */
  demand(size: number): void;
  /** Prepares for use by a Node stream: reading is limited, and the peer's half-close leaves writing possible. */
  behaveAsStream(): void;
  /**
   * Has `quota` asked how many bytes may be received whenever some have come. After a 0, receiving pauses until the next
   * read. False if this transport receives only when it is read, so that the reader must keep to the quota itself.
   */
  setReadQuota?(quota: (() => number) | null): boolean;
  /** Sends what is queued now and not at the end of the pass, if that can be done without a signal. */
  sendEarly?(): void;
  /** Half-closes. Everything has been sent already. */
  endWrites(): void;
  /** Closes at once, dropping what cannot be sent now. */
  abort(): void;
}
