// The twins of the blocking waits. Each gives the same result, and sets the same error at a timeout.
import type { AbortOptions } from '../../core/emissions.js';
import { signalWait, type Outcome } from '../../core/signal-wait.js';
import { Failures } from '../../engine/failures.js';
import { SocketState } from '../../engine/socket-types.js';
import type { SocketCore } from './core.js';
import { isWaitAllowed } from './waits.js';

const { UnconnectedState, ConnectedState, ClosingState } = SocketState;

type AsyncWait = (core: SocketCore, msecs: number, options?: AbortOptions) => Promise<boolean>;

/** A wait that `start` settles, or else its timeout or the socket's destruction. */
function asyncWait(start: (core: SocketCore, outcome: Outcome<boolean>) => void): AsyncWait {
  return (core, msecs, options) =>
    signalWait(options, (outcome) => {
      outcome.after(msecs, () => {
        if (core.isConnecting()) core.connector?.timeOutWait();
        else core.report(Failures.waitTimedOut);
        outcome.resolve(false);
      });
      outcome.on(core.socket.destroyed, () => outcome.resolve(false));
      start(core, outcome);
    });
}

/** Calls `check` now and at each change of state. */
function followState(core: SocketCore, outcome: Outcome<boolean>, check: () => void): void {
  outcome.on(core.socket.stateChanged, check);
  outcome.on(core.socket.errorOccurred, check);
  check();
}

export const waitForConnectedAsync = asyncWait((core, outcome) => {
  followState(core, outcome, () => {
    if (!core.isConnecting()) outcome.resolve(core.state === ConnectedState);
  });
});

export const waitForReadyReadAsync = asyncWait((core, outcome) => {
  outcome.on(core.socket.readyRead, () => outcome.resolve(true));
  // An unbuffered socket does not announce the same bytes twice, but the blocking wait sees them.
  if (core.buffers.hasUnreadInEngine) outcome.resolve(true);
  else if (core.state === ConnectedState) core.buffers.resumeReading();
  followState(core, outcome, () => {
    if (core.state === UnconnectedState || core.state === ClosingState) outcome.resolve(false);
  });
});

export const waitForBytesWrittenAsync = asyncWait((core, outcome) => {
  if (!isWaitAllowed(core, 'QAbstractSocket.waitForBytesWritten') || core.buffers.unsent.size === 0)
    outcome.resolve(false);
  outcome.on(core.socket.bytesWritten, () => outcome.resolve(true));
  followState(core, outcome, () => {
    if (core.state === UnconnectedState) outcome.resolve(false);
  });
});

export const waitForDisconnectedAsync = asyncWait((core, outcome) => {
  if (!isWaitAllowed(core, 'QAbstractSocket.waitForDisconnected')) outcome.resolve(false);
  let wasConnected = false;
  outcome.on(core.socket.disconnected, () => outcome.resolve(true));
  followState(core, outcome, () => {
    wasConnected ||= core.state === ConnectedState || core.state === ClosingState;
    if (core.state === UnconnectedState) outcome.resolve(wasConnected);
  });
});
