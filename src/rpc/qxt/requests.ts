// Calls that are answered. They travel as ordinary calls under three reserved names.
import { types } from 'node:util';
import { checkTimeout, describe, hasTag, MAX_INT32 } from '../../core/checks.js';
import { Timeout } from '../../core/event-loop.js';
import type { QVariant } from '../../datastream/wire.js';
import { quoted, QxtRPCError, type QxtRPCErrorCode } from '../errors.js';
import type { Link } from '../link.js';
import { deliver, fail, Failure, refuse } from './delivery.js';
import { fits, Method, methodNamed, Parameter, typesOf } from './method.js';
import type { SlotTable } from './slot-table.js';
import type { RequestOptions } from './types.js';

function reserved(name: string, ...types: string[]): Method {
  const parameters = types.map((type) => new Parameter(type));
  return new Method(name, parameters);
}

// No signatures, because libqxt 0.2 and 0.6 would disagree about their digit.
const REQUEST = reserved('qtnet.request', 'int', 'QString', 'QVariantList');
const RESOLVE = reserved('qtnet.resolve', 'int', 'QVariantList');
const REJECT = reserved('qtnet.reject', 'int', 'QString', 'QString');

export const RESERVED_NAMES: readonly string[] = [REQUEST.name, RESOLVE.name, REJECT.name];

/** How many requests of one connection may wait for the promises of our slots. */
const MAX_UNANSWERED = 65_536;
const REMOTE_CODES: readonly QxtRPCErrorCode[] = ['NoSuchSlot', 'BadArguments', 'SlotFailed', 'TooManyRequests'];

type Send = (link: Link, method: Method, args: readonly unknown[]) => void;

interface PromiseOutcome {
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

/** A request whose arguments were checked. */
export interface Prepared {
  readonly name: string;
  readonly variants: readonly QVariant[];
  readonly timeout: number;
  readonly signal: AbortSignal | undefined;
}

/** A request of ours that waits for its answer. */
class Pending {
  readonly #link: Link;
  readonly #name: string;
  readonly #waiting: Map<number, Pending>;
  readonly #id: number;
  readonly #signal: AbortSignal | undefined;
  #timer: Timeout | undefined;
  #outcome: PromiseOutcome | null;

  constructor(
    link: Link,
    { name, timeout, signal }: Prepared,
    outcome: PromiseOutcome,
    waiting: Map<number, Pending>,
    id: number,
  ) {
    this.#link = link;
    this.#name = name;
    this.#waiting = waiting;
    this.#id = id;
    this.#signal = signal;
    this.#outcome = outcome;
    if (timeout !== -1)
      this.#timer = new Timeout(() => this.reject('Timeout', `No answer came within ${timeout} ms`), timeout);
    signal?.addEventListener('abort', this);
  }

  resolve(value: unknown): void {
    this.#end()?.resolve(value);
  }

  reject(code: QxtRPCErrorCode, reason: string): void {
    this.fail(requestError(code, this.#name, reason, this.#link.clientId));
  }

  fail(error: unknown): void {
    this.#end()?.reject(error);
  }

  /** The AbortSignal's listener. */
  handleEvent(): void {
    this.fail(this.#signal?.reason);
  }

  /** Lets go of everything, for a Map's old tables keep their values from the collector for a while. */
  #end(): PromiseOutcome | null {
    const outcome = this.#outcome;
    this.#waiting.delete(this.#id);
    this.#timer?.cancel();
    this.#signal?.removeEventListener('abort', this);
    this.#timer = undefined;
    this.#outcome = null;
    return outcome;
  }
}

export class Requests {
  timeout = 30_000;
  readonly #slots: SlotTable;
  readonly #send: Send;
  /** By link, so that nobody can answer what somebody else was asked. */
  readonly #pending = new Map<Link, Map<number, Pending>>();
  #lastId = 0;

  constructor(slots: SlotTable, send: Send) {
    this.#slots = slots;
    this.#send = send;
  }

  prepare(what: unknown, args: readonly unknown[]): Prepared {
    const options = (typeof what === 'object' && what !== null ? what : { name: what }) as RequestOptions;
    const { timeout = this.timeout, signal } = options;
    checkTimeout(timeout);
    if (signal !== undefined && !hasTag(signal, 'AbortSignal')) {
      throw new TypeError(`signal must be an AbortSignal, not ${describe(signal)}`);
    }
    const method = methodNamed(options.name);
    return { name: method.name, variants: method.toVariants(args), timeout, signal };
  }

  ask(link: Link, request: Prepared): Promise<unknown> {
    return new Promise((resolve, reject) => {
      request.signal?.throwIfAborted();
      const waiting = this.#pending.get(link) ?? new Map<number, Pending>();
      do this.#lastId = (this.#lastId % MAX_INT32) + 1;
      while (waiting.has(this.#lastId));
      const id = this.#lastId;
      const pending = new Pending(link, request, { resolve, reject }, waiting, id);
      this.#pending.set(link, waiting.set(id, pending));
      try {
        this.#send(link, REQUEST, [id, request.name, request.variants]);
      } catch (error) {
        pending.fail(error);
      }
    });
  }

  /** Takes a call under a reserved name. With a `rejection`, `variants` has the arguments that could be read. */
  receive(link: Link, name: string, variants: readonly QVariant[], rejection: string | null): void {
    const method = name === REQUEST.name ? REQUEST : name === RESOLVE.name ? RESOLVE : REJECT;
    // libqxt 0.2 ends the arguments at a null string.
    const parameters = method.parameters?.slice(0, method === REJECT ? Math.max(1, variants.length) : undefined) ?? [];
    const isWellFormed = fits(parameters, typesOf(variants), variants.length, false);
    const problem = rejection ?? (isWellFormed ? null : `${quoted(name)} takes (${method.parameters?.join() ?? ''})`);
    if (problem !== null) refuse(link, problem);
    if (variants[0]?.typeName() !== 'int') return;

    const [id, second, third] = variants.map((variant) => variant.value()) as [number, unknown, unknown];
    if (method === REQUEST) {
      if (problem !== null) this.#reject(link, id, 'BadArguments', problem);
      else this.#serve(link, id, second as string, third as QVariant[]);
      return;
    }
    const pending = this.#pending.get(link)?.get(id);
    if (problem !== null) pending?.reject('BadArguments', problem);
    else if (method === RESOLVE) pending?.resolve((second as QVariant[])[0]?.toJS());
    else pending?.reject(REMOTE_CODES.find((code) => code === second) ?? 'SlotFailed', (third as string | null) ?? '');
  }

  onLinkEnded(link: Link): void {
    const waiting = this.#pending.get(link);
    this.#pending.delete(link);
    for (const pending of waiting?.values() ?? []) pending.reject('Disconnected', 'The connection has ended');
  }

  #serve(link: Link, id: number, name: string, variants: readonly QVariant[]): void {
    const route = this.#slots.find(name);
    if (!route || route.isReserved) return this.#reject(link, id, 'NoSuchSlot', 'No slot is attached to that name');
    if (link.unanswered >= MAX_UNANSWERED) {
      return this.#reject(link, id, 'TooManyRequests', `${MAX_UNANSWERED} requests are waiting already`);
    }
    const results = deliver(this.#slots, link, route, variants);
    if (!results.some((result) => types.isPromise(result))) return this.#answer(link, id, route.name, results);
    link.unanswered++;
    void Promise.all(results).then((settled) => {
      link.unanswered--;
      this.#answer(link, id, route.name, settled);
    });
  }

  /** As with a Qt signal, the result is that of the last slot. */
  #answer(link: Link, id: number, name: string, results: readonly unknown[]): void {
    const failure = results.find((result) => result instanceof Failure);
    if (failure) return this.#reject(link, id, failure.code, failure.reason);
    const result = results.at(-1);
    try {
      this.#send(link, RESOLVE, [id, result === undefined ? [] : [result]]);
    } catch (error) {
      this.#reject(link, id, 'SlotFailed', fail(link, name, error).reason);
    }
  }

  #reject(link: Link, id: number, code: QxtRPCErrorCode, reason: string): void {
    try {
      this.#send(link, REJECT, [id, code, reason]);
    } catch (error) {
      // Only a serializer of the user's can refuse these.
      fail(link, REJECT.name, error);
    }
  }
}

export function requestError(
  code: QxtRPCErrorCode,
  name: string,
  reason: string,
  clientId: number | null,
): QxtRPCError {
  return new QxtRPCError(code, `The request ${quoted(name)} failed: ${reason}`, { clientId });
}
