import { checkString, describe } from '../core/checks.js';
import { QObject } from '../core/qobject.js';
import { Signal } from '../core/signal.js';
import { normalizeSignature, parseSignature } from '../core/signature.js';
import type { ArgumentsOf } from './types/public-types.js';

/**
 * Declares a signal by its C++ signature, from which the types of its arguments follow:
 * `signal(this, 'reading(QString,double)')` is a `Signal<[string, number]>`. It keeps the signature normalised.
 */
export function signal<Signature extends string>(owner: QObject, signature: Signature): Signal<ArgumentsOf<Signature>> {
  if (!(owner instanceof QObject)) throw new TypeError(`A signal's owner must be a QObject, not ${describe(owner)}`);
  checkString('signature', signature);
  if (!parseSignature(signature)) throw new TypeError(`${describe(signature)} is no signature, as 'changed(int)' is`);
  return new Signal(owner, normalizeSignature(signature));
}
