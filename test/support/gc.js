import v8 from 'node:v8';
import { runInNewContext } from 'node:vm';

// The flag is taken back at once: while it is set, V8 refuses all saved bytecode, and a worker starts half as fast.
v8.setFlagsFromString('--expose-gc');
/** Runs a full collection. */
export const gc = runInNewContext('gc');
v8.setFlagsFromString('--no-expose-gc');
