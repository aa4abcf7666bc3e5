import type { QObject } from '../core/qobject.js';
import { Signal } from '../core/signal.js';

/** A signal with a step before its slots, which neither `blockSignals` nor `disconnect` can stop. If it gives false, they are not called. */
export class PrecededSignal extends Signal {
  readonly #step: () => boolean;

  constructor(owner: QObject, signature: string, step: () => boolean) {
    super(owner, signature);
    this.#step = step;
  }

  override emit(): void {
    if (this.#step()) super.emit();
  }
}
