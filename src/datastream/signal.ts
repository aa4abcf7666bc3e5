import { checkString, describe } from '../core/checks.js';
import { QObject } from '../core/qobject.js';
import { Signal } from '../core/signal.js';
import { normalizeSignature, parseSignature } from '../core/signature.js';
import type { Widening } from './codecs/codec.js';
import { refusedAt } from './field-path.js';
import { metaType } from './types/meta-types.js';
import type { ArgumentsOf, EmittedOf } from './types/public-types.js';

/** The signal with a C++ signature. Where its slots get a bigint, `emit` also takes a safe integer. */
export type SignalOf<Signature extends string> =
  EmittedOf<Signature> extends ArgumentsOf<Signature>
    ? Signal<ArgumentsOf<Signature>>
    : Signal<ArgumentsOf<Signature>> & { emit(...args: EmittedOf<Signature>): void };

/** Null for a type that is not known, or not yet. */
function wideningOf(type: string): Widening | null | undefined {
  try {
    return type.endsWith('*') ? undefined : metaType(type).codec.widen;
  } catch {
    return null;
  }
}

/** A signal that may carry 64-bit integers. Its types are looked up when it is first emitted. */
class WideningSignal extends Signal<unknown[]> {
  #widenings: (Widening | null | undefined)[] | undefined;

  override emit(...args: unknown[]): void {
    this.#widenings ??= parseSignature(this.signature)?.parameters.map(wideningOf) ?? [];
    for (const [index, widen] of this.#widenings.entries()) {
      try {
        if (widen && index < args.length) args[index] = widen(args[index]);
      } catch (error) {
        throw refusedAt(`argument ${index + 1} of ${this.signature}`, error);
      }
    }
    super.emit(...args);
  }
}

/**
 * Declares a signal by its C++ signature. TypeScript infers the argument types from it:
 * `signal(this, 'reading(QString,double)')` is a `Signal<[string, number]>`. The signature is stored in Qt's normalised
 * form.
 */
export function signal<Signature extends string>(owner: QObject, signature: Signature): SignalOf<Signature>;
export function signal(owner: QObject, signature: string): Signal<unknown[]> {
  if (!(owner instanceof QObject)) throw new TypeError(`A signal's owner must be a QObject, not ${describe(owner)}`);
  checkString('signature', signature);
  const parsed = parseSignature(signature);
  if (!parsed) throw new TypeError(`${describe(signature)} is no signature, as 'changed(int)' is`);
  const mayWiden = parsed.parameters.some((type) => wideningOf(type) !== undefined);
  return new (mayWiden ? WideningSignal : Signal<unknown[]>)(owner, normalizeSignature(signature));
}
