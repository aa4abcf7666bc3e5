import { checkInteger, checkTimeout, MAX_INT32 } from '../core/checks.js';
import { QObject } from '../core/qobject.js';
import { Limits } from './limits.js';

/** @internal */
export const kLimits = Symbol('limits');

/** The limits that a QxtRPCService and a QRemoteObjectNode put on the other ends of their connections. */
export abstract class RpcEndpoint extends QObject {
  /** @internal */
  readonly [kLimits] = new Limits();

  /** The largest frame that is accepted, in bytes; 32 MiB by default. A larger one closes its connection. */
  maxFrameSize(): number {
    return this[kLimits].frames.maxFrameSize;
  }

  /** Sets `maxFrameSize()`, up to 1 GiB. */
  setMaxFrameSize(size: number): void {
    checkInteger('size', size, 1, (MAX_INT32 + 1) / 2);
    this[kLimits].frames.maxFrameSize = size;
  }

  /** How many unsent bytes a connection may have before it is dropped; 128 MiB by default. */
  maxBacklogSize(): number {
    return this[kLimits].maxBacklogSize;
  }

  /** Sets `maxBacklogSize()`. */
  setMaxBacklogSize(size: number): void {
    checkInteger('size', size, 1);
    this[kLimits].maxBacklogSize = size;
  }

  /** How many unsent bytes all connections may have together; 0, the default, is no limit. The slowest reader is dropped first. */
  maxTotalBacklogSize(): number {
    return this[kLimits].maxTotalBacklogSize;
  }

  /** Sets `maxTotalBacklogSize()`. */
  setMaxTotalBacklogSize(size: number): void {
    checkInteger('size', size, 0);
    this[kLimits].maxTotalBacklogSize = size;
  }

  /**
   * How many bytes of partly received frames all connections may hold together; 1 GiB by default. At the limit,
   * connections with large frames take turns to receive, and one whose frame has stalled is dropped. A single frame is
   * always allowed.
   */
  maxTotalUnfinishedSize(): number {
    return this[kLimits].frames.limit;
  }

  /** Sets `maxTotalUnfinishedSize()`. */
  setMaxTotalUnfinishedSize(size: number): void {
    checkInteger('size', size, 1);
    this[kLimits].frames.limit = size;
  }

  /**
   * How many clients may be connected. The default, 0, means no limit. A client over the limit is disconnected at once.
   */
  maxClients(): number {
    return this[kLimits].maxClients;
  }

  /** Sets `maxClients()`. The clients that are there already stay. */
  setMaxClients(count: number): void {
    checkInteger('count', count, 0);
    this[kLimits].maxClients = count;
  }

  /** How many milliseconds a call with a result waits for it; 30,000 by default. */
  requestTimeout(): number {
    return this[kLimits].requestTimeout;
  }

  /** Sets `requestTimeout()`; -1 waits until the connection ends. */
  setRequestTimeout(msecs: number): void {
    checkTimeout(msecs);
    this[kLimits].requestTimeout = msecs;
  }
}
