import { setImmediate, setTimeout } from 'node:timers/promises';
import { gc } from './gc.js';

/** Lets the event loop run a few passes: enough for whatever is ready already to be handled. */
export async function passes(count = 5): Promise<void> {
  for (let pass = 0; pass < count; pass++) await setImmediate();
}

/** Resolves once `condition` holds. For what no signal announces. */
export async function eventually(condition: () => boolean, msecs = 30_000): Promise<void> {
  const end = performance.now() + msecs;
  for (let tries = 0; !condition(); tries++) {
    if (performance.now() > end) throw new Error(`Never came true: ${condition.toString()}`);
    await (tries < 50 ? setImmediate() : setTimeout(2));
  }
}

/** A full collection, after a pass that ends the current job's hold on weak references. */
export async function collectGarbage(): Promise<void> {
  await setImmediate();
  gc();
  await setImmediate();
}
