import { types } from 'node:util';
import { describe } from '../core/checks.js';
import { qWarning } from '../core/messages.js';
import { swapSlotGuard } from '../core/signal.js';

/** What went wrong. The first five close the connection; the last four only ever reject a `request`. */
export type QxtRPCErrorCode =
  | 'FrameTooLarge'
  | 'MalformedFrame'
  | 'BacklogTooLarge'
  | 'FrameStalled'
  | 'TooManyClients'
  | 'TruncatedFrame'
  | 'BadArguments'
  | 'SlotFailed'
  | 'NoSuchSlot'
  | 'TooManyRequests'
  | 'Timeout'
  | 'Disconnected';

const LONGEST_MESSAGE = 1000;
const LONGEST_NAME = 100;

/** Text from a peer, made safe for a log: short, on one line, and without control codes. */
export function printable(text: string, maxLength = LONGEST_MESSAGE): string {
  const short = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  const unprintable = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
  return short.replace(unprintable, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function quoted(name: string): string {
  return `'${printable(name, LONGEST_NAME)}'`;
}

/** What was thrown, in words. */
export function messageOf(thrown: unknown): string {
  const isError = thrown instanceof Error || types.isNativeError(thrown);
  const message: unknown = isError ? thrown.message : thrown;
  return typeof message === 'string' ? message : describe(message);
}

/** An error of an RPC connection, call or request. Its message is safe to log, whatever the peer sent. */
export class QxtRPCError extends Error {
  override readonly name = 'QxtRPCError';
  /** The kind of error. */
  readonly code: QxtRPCErrorCode;
  /** The client concerned; null on the connection to a server or a peer. */
  readonly clientId: number | null;

  constructor(code: QxtRPCErrorCode, message: string, options: ErrorOptions & { clientId?: number | null } = {}) {
    super(printable(message), options);
    this.code = code;
    this.clientId = options.clientId ?? null;
  }
}

export function tooLarge(what: string, limit: number, hint = ''): QxtRPCError {
  return new QxtRPCError('FrameTooLarge', `${what} is over the limit of ${limit} bytes${hint}`);
}

/** Warns of an error, and has `emit` tell the program. */
export function announce(owner: string, code: string, error: Error, emit: () => void): void {
  qWarning(`${owner} (${code})`, error.message);
  // A slot that failed here would be reported here again.
  const outer = swapSlotGuard(null);
  emit();
  swapSlotGuard(outer);
}
