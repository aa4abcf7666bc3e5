import { describe } from '../../core/checks.js';
import { kLifecycle, Lifecycle } from '../../core/internal.js';
import type { QObject } from '../../core/qobject.js';
import { Signal, type Connection } from '../../core/signal.js';
import { disconnectEach } from '../devices.js';
import { quoted } from '../errors.js';
import { Method, methodNamed, parametersOf, parameterTexts } from './method.js';

/** The call that a signal becomes. Its types are those of `name` if that is a signature, else the signal's own. */
export function methodForSignal(signal: unknown, name: string | undefined): Method {
  if (!(signal instanceof Signal)) throw new TypeError(`Expected a signal, not ${describe(signal)}`);
  const method = methodNamed(name === undefined || name === '' ? signal.signature : name);
  if (!method.parameters) return new Method(method.name, parametersOf(signal.signature));
  if (method.parameters.length > (parameterTexts(signal.signature)?.length ?? Infinity)) {
    throw new TypeError(`${quoted(method.name)} has more parameters than the signal ${signal.signature}`);
  }
  return method;
}

/** The attached signals, by their owner. It keeps no owner alive. */
export class SignalTable {
  readonly #context: QObject;
  readonly #connections = new WeakMap<QObject, Connection[]>();

  constructor(context: QObject) {
    this.#context = context;
  }

  /** False if the signal's owner was destroyed. */
  attach<Args extends unknown[]>(signal: Signal<Args>, method: Method, send: (args: unknown[]) => void): boolean {
    const { owner } = signal;
    if (owner[kLifecycle] === Lifecycle.Destroyed) return false;
    const count = method.parameters?.length ?? Infinity;
    const connection = signal.connect(this.#context, (...args) =>
      send(args.length > count ? args.slice(0, count) : args),
    );
    this.#connections.set(owner, [...(this.#connections.get(owner) ?? []), connection]);
    return true;
  }

  detach(owner: QObject): void {
    disconnectEach(this.#connections.get(owner) ?? []);
    this.#connections.delete(owner);
  }
}
