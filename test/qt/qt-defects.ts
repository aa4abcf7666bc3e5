// Where Qt hangs, leaks a connection or reports nonsense, and qtnet deliberately does not follow it.
// docs/porting.md lists these for users.
import type { Call } from '../traces/replay.js';
import type { Step } from '../traces/trace.js';

type Matcher = (call: Call) => boolean;

/** Matches a call by its operation as JSON, by the subject's status before it, and by the signals that it was made inside. */
function call(operation: RegExp, before = /^/, inside = /^/): Matcher {
  return (made) =>
    operation.test(JSON.stringify(made.operation)) && before.test(made.before) && inside.test(made.inside.join());
}

/** Whether calls that fit the matchers were made in this order, with any others between them. */
function made(calls: Call[], ...matchers: Matcher[]): boolean {
  let matched = 0;
  for (const one of calls) if (matchers[matched]?.(one)) matched++;
  return matched === matchers.length;
}

const CONNECT = /^\["connectTo(Host|Server)"/;
const CONNECT_LOCALLY = /^\["connectToServer"/;
const REACHED = /^\["connectToServer","peer"/;
const REFUSED = /^\["connectToHost",".*","refusing"/;

/** Whether a slot connected anew during a blocking wait. */
function reconnectsInWait(calls: Call[]): boolean {
  let isWaiting = false;
  return calls.some((one) => {
    if (one.inside.length === 0) isWaiting = one.operation[0].startsWith('waitFor');
    return isWaiting && call(CONNECT, /^Unconnected/, /./)(one);
  });
}

/** For each defect, whether a series of calls brings it about. */
export const qtDefects: Record<string, (calls: Call[]) => boolean> = {
  'it goes on with an attempt that a slot has ended or finished': (calls) =>
    made(calls, call(/^\["(abort|bind|flush|waitFor)/, /^Connecting/, /hostFound|stateChanged/)) ||
    made(calls, call(/^\["abort/, /^HostLookup/, /stateChanged/), call(CONNECT, /^Unconnected/, /stateChanged/)) ||
    made(
      calls,
      call(/^\["(close|disconnectFromServer)/, /^Connect/, /stateChanged/),
      call(CONNECT_LOCALLY, /^/, /stateChanged/),
    ) ||
    made(calls, call(CONNECT_LOCALLY), call(/^\["waitFor/, /^Connecting/, /errorOccurred/)) ||
    made(calls, call(/^\["writeDatagram/, /^HostLookup/)),

  'it drops an attempt that began inside the end of the one before': (calls) =>
    made(calls, call(CONNECT, /^Unconnected/, /bytesWritten/)) ||
    made(
      calls,
      call(/^/, /RemoteHostClosedError|SocketTimeoutError/, /errorOccurred/),
      call(CONNECT, /^Unconnected/, /errorOccurred/),
    ) ||
    made(calls, call(CONNECT, /^Unconnected.*(RemoteHostClosedError|SocketTimeoutError)/, /errorOccurred/)) ||
    reconnectsInWait(calls),

  'it reports the first error of a descriptor in place of all later ones': (calls) =>
    made(calls, call(/^/, /^Unconnected.* AddressInUseError/)) ||
    made(calls, call(REFUSED), call(/^\["bind/, /^Unconnected\w+ \S+ valid/)) ||
    made(calls, call(REFUSED), call(/^\["write/, /^HostLookup/)),

  'it lets the lookup of an empty name end a later attempt': (calls) =>
    made(calls, call(/^\["connectToHost",""/), call(/^\["connectToHost","localhost"/)),

  'it keeps the position of a transaction over a reconnect': (calls) =>
    made(calls, call(/^\["startTransaction/), call(CONNECT, /^(Unconnected|Bound)/)),

  'once a local socket was aborted, it aborts in place of every later close': (calls) =>
    made(calls, call(/^\["abort/), call(REACHED)) ||
    // A write that fails aborts too.
    made(calls, call(/^\["write"/), call(/^/, /^Unconnected\w+ \S+ !valid.* RemoteHostClosedError/), call(REACHED)) ||
    made(calls, call(/^\["write"/), call(REACHED, /^Unconnected\w+ \S+ !valid.* RemoteHostClosedError/)),

  'it drops the closing connection of a local socket for a new one': (calls) =>
    made(calls, call(CONNECT_LOCALLY, /^Closing/)),

  'it keeps a descriptor bound after a failed lookup, even when closed': (calls) =>
    made(calls, call(CONNECT, /^Bound/), call(/^\["(close|abort|bind)/, /^Unconnected\w+ \S+ valid/)),
};

/** Whether the two steps differ only in that Qt's peer lost the last bytes before the end, and qtnet's got them. */
export function losesLastBytes(qt?: Step, ours?: Step): boolean {
  const received = (step?: Step) => /^(.*)<end>$/s.exec(String(step?.result))?.[1];
  const [fewer, more] = [received(qt), received(ours)];
  if (fewer === undefined || more === undefined) return false;
  return qt?.after === ours?.after && more.length > fewer.length && more.startsWith(fewer);
}
