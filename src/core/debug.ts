import { debuglog, type DebugLogger } from 'node:util';

/** Logs to standard error when NODE_DEBUG names qtnet. Check `debug.enabled` before preparing arguments. */
export const debug: DebugLogger = debuglog('qtnet');
