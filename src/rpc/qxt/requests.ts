// Calls that are answered. They travel as ordinary calls under three reserved names.
import { checkTimeout, describe, hasTag } from '../../core/checks.js';
import type { QVariant } from '../../datastream/wire.js';
import { quoted } from '../errors.js';
import { answerLater, excessOf, fail, Failure, failureCode, isThenable, refuse } from '../guarded-slots.js';
import type { Limits } from '../limits.js';
import type { Link } from '../link.js';
import { PendingCalls } from '../pending-calls.js';
import { deliver, deliverPlain } from './delivery.js';
import { Envelope } from './envelope.js';
import { frameReader } from './frame-reader.js';
import type { Framing } from './framing.js';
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

const NO_SUCH_SLOT = new Failure('NoSuchSlot', 'No slot is attached to that name');

const envelope = new Envelope();

/** The first failure among several slots. Else, as with a Qt signal, the result of the last. */
function outcomeOf(results: readonly unknown[]): unknown {
  return results.find((result) => result instanceof Failure) ?? results.at(-1);
}

/** What requests need from their service. */
interface Carrier {
  readonly slots: SlotTable;
  readonly limits: Limits;
  send(link: Link, method: Method, args: readonly unknown[]): void;
}

/** A request whose options and arguments were checked. */
export interface Prepared {
  readonly name: string;
  readonly items: readonly unknown[];
  readonly timeout: number;
  readonly signal: AbortSignal | undefined;
}

export class Requests {
  readonly #carrier: Carrier;
  /** By link, so that nobody can answer what somebody else was asked. */
  readonly #pending = new Map<Link, PendingCalls<null>>();

  constructor(carrier: Carrier) {
    this.#carrier = carrier;
  }

  prepare(what: unknown, args: readonly unknown[]): Prepared {
    const options = (typeof what === 'object' && what !== null ? what : { name: what }) as RequestOptions;
    const { timeout = this.#carrier.limits.requestTimeout, signal } = options;
    checkTimeout(timeout);
    if (signal !== undefined && !hasTag(signal, 'AbortSignal')) {
      throw new TypeError(`signal must be an AbortSignal, not ${describe(signal)}`);
    }
    const method = methodNamed(options.name);
    return { name: method.name, items: method.toItems(args), timeout, signal };
  }

  ask(link: Link, { name, items, timeout, signal }: Prepared): Promise<unknown> {
    signal?.throwIfAborted();
    let waiting = this.#pending.get(link);
    if (!waiting) this.#pending.set(link, (waiting = new PendingCalls(link.clientId)));
    const call = waiting.add(name, timeout, null);
    if (signal) call.abortOn(signal);
    try {
      this.#carrier.send(link, REQUEST, [call.id, name, items]);
    } catch (error) {
      call.fail(error);
    }
    return call.promise;
  }

  /** Takes the open frame, which has a reserved name, without making QVariants. False leaves it unread for `receive`. */
  receivePlain(link: Link, name: string, framing: Framing): boolean {
    if (name === REJECT.name || !envelope.peek(frameReader.reader, name === REQUEST.name)) return false;
    if (name === REQUEST.name) return this.#servePlain(link, envelope.id, framing);
    const pending = this.#pending.get(link)?.find(envelope.id);
    const items = frameReader.readPlain(framing, null, envelope);
    if (typeof items === 'string') {
      refuse(link, items);
      pending?.reject('BadArguments', items);
    } else {
      pending?.resolve(items[0]);
    }
    return true;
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
      if (problem !== null) this.#reject(link, id, new Failure('BadArguments', problem));
      else this.#serve(link, id, second as string, third as QVariant[]);
      return;
    }
    const pending = this.#pending.get(link)?.find(id);
    if (problem !== null) pending?.reject('BadArguments', problem);
    else if (method === RESOLVE) pending?.resolve((second as QVariant[])[0]?.toJS());
    else pending?.reject(failureCode(second), (third as string | null) ?? '');
  }

  onLinkEnded(link: Link): void {
    const waiting = this.#pending.get(link);
    this.#pending.delete(link);
    waiting?.abandon('The connection has ended');
  }

  #serve(link: Link, id: number, name: string, variants: readonly QVariant[]): void {
    const { slots } = this.#carrier;
    const route = slots.find(name);
    if (!route || route.isReserved) return this.#reject(link, id, NO_SUCH_SLOT);
    const excess = excessOf(link);
    if (excess) return this.#reject(link, id, excess);
    const results = deliver(slots, link, route, variants);
    const outcome = results.some(isThenable) ? Promise.all(results).then(outcomeOf) : outcomeOf(results);
    this.#answer(link, id, route.name, outcome);
  }

  #servePlain(link: Link, id: number, framing: Framing): boolean {
    const { slots } = this.#carrier;
    const route = slots.findEncoded(frameReader.reader.view, envelope.nameAt, envelope.nameSize);
    // Several slots each get values of their own.
    if (!route?.isPlain || route.slots.length > 1 || excessOf(link)) return false;
    const args = frameReader.readPlain(framing, link.clientId, envelope);
    const { types, count } = frameReader;
    const result = typeof args === 'string' ? refuse(link, args) : deliverPlain(slots, link, route, args, types, count);
    this.#answer(link, id, route.name, result);
    return true;
  }

  /** `result` is a value or a Failure, or a promise of either that never rejects. */
  #answer(link: Link, id: number, name: string, result: unknown): void {
    if (result instanceof Failure) return this.#reject(link, id, result);
    if (isThenable(result)) return answerLater(link, Promise.resolve(result), this.#answer.bind(this, link, id, name));
    try {
      this.#carrier.send(link, RESOLVE, [id, result === undefined ? [] : [result]]);
    } catch (error) {
      this.#reject(link, id, fail(link, name, error));
    }
  }

  #reject(link: Link, id: number, { code, reason }: Failure): void {
    try {
      this.#carrier.send(link, REJECT, [id, code, reason]);
    } catch (error) {
      // Only a serializer of the user's can refuse these.
      fail(link, REJECT.name, error);
    }
  }
}
