import { types } from 'node:util';

/** How V8 words a use of a `this` that is null. */
const NULL_THIS = /of null|'this' as it is null|private member|Receiver must be/;
/** The text of a method or a `function`, as opposed to that of an arrow function. */
const HAS_OWN_THIS = /^(?!async\s*\()(?:async\s+)?(?:function\b|[^\s(=]+\s*\()/;

/** Adds the remedy to the error of a slot that was called without an object, if that looks like its cause. Gives the error. */
export function explainUnboundMethod(error: unknown, slot: { readonly name: string }): unknown {
  if (!types.isNativeError(error) || error.name !== 'TypeError' || !NULL_THIS.test(error.message)) return error;
  const source = Function.prototype.toString.call(slot);
  if (!HAS_OWN_THIS.test(source) || !/\bthis\b/.test(source)) return error;
  const { message, stack } = error;
  const explained =
    `${message}. The slot uses "this", but was given without an object. ` +
    `Put the object before it, as in connect(this, this.${slot.name || 'method'}), or use an arrow function`;
  Reflect.set(error, 'message', explained);
  Reflect.set(
    error,
    'stack',
    stack?.replace(message, () => explained),
  );
  return error;
}
