import v8 from 'node:v8';
import { runInNewContext } from 'node:vm';

// While the flag is set V8 refuses saved bytecode. Given on the command line, it nearly doubles the cost of starting Node.
v8.setFlagsFromString('--expose-gc');
/** Runs a full collection. */
export const gc = runInNewContext('gc');
v8.setFlagsFromString('--no-expose-gc');
