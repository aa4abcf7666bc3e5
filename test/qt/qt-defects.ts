// Where Qt hangs, leaks a connection or reports nonsense, and qtnet deliberately does not follow it.
// docs/porting.md lists these for users.
import type { Call } from '../traces/replay.js';

const is = (call: Call, pattern: RegExp) => pattern.test(call.operation[0]);

/** Whether a call that fits `first` is followed, sooner or later, by one that fits `second`. */
function follows(calls: Call[], first: (call: Call) => boolean, second: (call: Call) => boolean): boolean {
  const at = calls.findIndex(first);
  return at >= 0 && calls.slice(at + 1).some(second);
}

/** For each defect, whether a series of calls brings it about. */
export const qtDefects: Record<string, (calls: Call[]) => boolean> = {
  'it goes on with an attempt that a slot has ended or finished': (calls) =>
    calls.some(
      (call) =>
        is(call, /^(abort|bind|flush|waitFor)/) &&
        call.before.startsWith('ConnectingState') &&
        call.inside.some((signal) => signal === 'hostFound' || signal === 'stateChanged'),
    ) || calls.some((call) => is(call, /^writeDatagram/) && call.before.startsWith('HostLookupState')),

  'it drops an attempt that began inside the end of the one before': (calls) =>
    calls.some(
      (call, index) =>
        is(call, /^connectToHost/) &&
        call.inside.length > 0 &&
        call.before.startsWith('UnconnectedState') &&
        (call.inside.includes('bytesWritten') ||
          (/RemoteHostClosedError|SocketTimeoutError/.test(call.before) && call.inside.includes('errorOccurred')) ||
          is(calls.slice(0, index).findLast((outer) => outer.inside.length === 0) ?? call, /^waitFor/)),
    ),

  'it reports the first error of a descriptor in place of all later ones': (calls) =>
    calls.some((call) => /^Unconnected.* AddressInUseError/.test(call.before)) ||
    calls.some((call) => is(call, /^bind/) && /^Unconnected.* ConnectionRefusedError/.test(call.before)) ||
    follows(
      calls,
      (call) => call.before.endsWith('ConnectionRefusedError'),
      (call) => is(call, /^write/) && call.before.startsWith('HostLookupState'),
    ),

  'it lets the lookup of an empty name end a later attempt': (calls) =>
    follows(
      calls,
      ({ operation }) => operation[0] === 'connectToHost' && operation[1] === '',
      ({ operation }) => operation[0] === 'connectToHost' && operation[1] === 'localhost',
    ),

  'it keeps the position of a transaction over a reconnect': (calls) =>
    follows(
      calls,
      (call) => is(call, /^startTransaction/),
      (call) => is(call, /^connectToHost/) && /^(Unconnected|Bound)/.test(call.before),
    ),

  'it keeps a descriptor bound after a failed lookup, even when closed': (calls) =>
    follows(
      calls,
      (call) => /^(Bound|HostLookup)/.test(call.before),
      (call) => is(call, /^(close|abort|bind)/) && /^Unconnected.* valid/.test(call.before),
    ),
};
