import { now, reportUncaught } from './event-loop.js';

/** Qt's message types, with Qt's numbers. The library itself only warns. */
export enum QtMsgType {
  /** A message for debugging. */
  QtDebugMsg = 0,
  /** A warning. Every message of qtnet's has this type. */
  QtWarningMsg = 1,
  /** A serious error. */
  QtCriticalMsg = 2,
  /** An error that ends a Qt program. */
  QtFatalMsg = 3,
  /** A message for information. */
  QtInfoMsg = 4,
}

/** Where a message comes from. */
export interface QMessageLogContext {
  /** The class or function that reports, such as `QIODevice.write`. */
  readonly category: string;
}

/** Receives the library's warnings, with the arguments of Qt's message handler. */
export type QtMessageHandler = (type: QtMsgType, context: QMessageLogContext, message: string) => void;

const WINDOW_MSECS = 10_000;
const MESSAGES_PER_WINDOW = 20;

let handler: QtMessageHandler | null = null;
const windows = new Map<string, { start: number; count: number }>();

/**
 * Sends qtnet's warnings to a function of yours, in place of Node's process warnings. Pass `null` to undo that. Returns
 * the previous handler.
 */
export function qInstallMessageHandler(next: QtMessageHandler | null): QtMessageHandler | null {
  if (next !== null && typeof next !== 'function') throw new TypeError('A message handler must be a function or null');
  const previous = handler;
  handler = next;
  windows.clear();
  return previous;
}

/**
 * Warns, at a limited rate for each category so that no peer can flood the log.
 * `category` is a constant: it is the key of the limit.
 */
export function qWarning(category: string, text: string): void {
  const count = countMessage(category);
  if (count > MESSAGES_PER_WINDOW) return;
  const note = count === MESSAGES_PER_WINDOW ? ' (more warnings of this kind are held back for a while)' : '';
  const message = `${category}: ${text}${note}`;
  try {
    if (handler) handler(QtMsgType.QtWarningMsg, { category }, message);
    else process.emitWarning(message, 'QtWarning');
  } catch (error) {
    reportUncaught(error);
  }
}

function countMessage(category: string): number {
  const time = now();
  let window = windows.get(category);
  if (!window || time - window.start > WINDOW_MSECS) {
    window = { start: time, count: 0 };
    windows.set(category, window);
  }
  return ++window.count;
}
