// Runs the program's slots for a peer. What they throw or reject with is reported, and gets no further.
import { swapSlotGuard } from '../core/signal.js';
import { messageOf, quoted, type QxtRPCErrorCode } from './errors.js';
import type { Link } from './link.js';

/** How many calls of one connection may wait for the promises of our slots. */
const MAX_UNANSWERED = 65_536;

const FAILURE_CODES = ['NoSuchSlot', 'BadArguments', 'SlotFailed', 'TooManyRequests'] as const;

/** Why a peer's call did not come to a result. */
export class Failure {
  constructor(
    readonly code: (typeof FAILURE_CODES)[number],
    readonly reason: string,
  ) {}
}

/** The code of a Failure that a peer tells of. */
export function failureCode(text: unknown): QxtRPCErrorCode {
  return FAILURE_CODES.find((code) => code === text) ?? 'SlotFailed';
}

export function refuse(link: Link, reason: string): Failure {
  link.report('BadArguments', reason);
  return new Failure('BadArguments', reason);
}

export function fail(link: Link, name: string, error: unknown): Failure {
  const reason = messageOf(error);
  link.report('SlotFailed', `The slot for ${quoted(name)} failed: ${reason}`, { cause: error });
  return new Failure('SlotFailed', reason);
}

/** A Failure if the link may start no further call that has a result. */
export function excessOf(link: Link): Failure | null {
  if (link.unanswered < MAX_UNANSWERED) return null;
  return new Failure('TooManyRequests', `${MAX_UNANSWERED} requests are waiting already`);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/** Calls `answer` with what a promise that never rejects gives. Until then the call counts against the link. */
export function answerLater<T>(link: Link, result: Promise<T>, answer: (settled: T) => void): void {
  link.unanswered++;
  void result.then((settled) => {
    link.unanswered--;
    answer(settled);
  });
}

/** Runs `action`, and reports the slots that fail in the emissions that it starts. */
export function guardingSlots<T>(link: Link, name: string, action: () => T): T {
  const outer = swapSlotGuard((error) => fail(link, name, error));
  try {
    return action();
  } finally {
    swapSlotGuard(outer);
  }
}
