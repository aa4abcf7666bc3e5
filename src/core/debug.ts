import { debuglog, type DebugLogger } from 'node:util';

/** Logs to standard error when NODE_DEBUG names qtnet. */
export const debug: DebugLogger = debuglog('qtnet');

/** Check this before preparing arguments for `debug`. Unlike `debug.enabled`, it costs nothing. */
export const isDebugging: boolean = debug.enabled;
