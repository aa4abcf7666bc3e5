// Timers for the engine's own upkeep. They run on the addon's clock, so fake timers cannot stop them, and they do not
// keep the process alive. The poller must have been started.
import { now } from '../../core/event-loop.js';
import { addon } from './addon.js';

let alarms: { readonly at: number; readonly callback: () => void }[] = [];
let earliest = Infinity;

/** `callback` runs inside a pass of the dispatcher, and must not throw or run user code. */
export function setAlarm(callback: () => void, msecs: number): void {
  const at = now() + msecs;
  alarms.push({ at, callback });
  if (at >= earliest) return;
  earliest = at;
  addon.setAlarm(msecs);
}

export function runDueAlarms(): void {
  if (alarms.length === 0) return;
  const time = now();
  if (time >= earliest) {
    const due = alarms.filter(({ at }) => at <= time);
    alarms = alarms.filter(({ at }) => at > time);
    earliest = alarms.reduce((least, { at }) => Math.min(least, at), Infinity);
    for (const { callback } of due) callback();
  }
  // libuv's clock lags ours, so its timer may also have fired early.
  if (alarms.length > 0) addon.setAlarm(Math.ceil(earliest - time));
}
