// QAbstractSocket's states, and every way from one to another. The diagram in docs/architecture.md is drawn from this.
import { SocketState } from '../../engine/socket-types.js';

const { UnconnectedState, HostLookupState, ConnectingState, ConnectedState, BoundState, ClosingState } = SocketState;

interface Move {
  readonly from: readonly SocketState[];
  readonly to: SocketState;
}

/**
 * The moves, by their cause. Those from UnconnectedState to itself are Qt's too: it announces that state again if a
 * slot, or a proxy's timeout, has ended the connection in the midst of a move.
 */
export const MOVES = {
  /** As in Qt, it can also cut an attempt short. */
  bind: { from: [UnconnectedState, HostLookupState, ConnectingState], to: BoundState },
  connectToHost: { from: [UnconnectedState, BoundState], to: HostLookupState },
  /** The socket inside a QLocalSocket, which then adopts the connected descriptor. */
  connectToServer: { from: [UnconnectedState], to: ConnectingState },
  'host found': { from: [HostLookupState], to: ConnectingState },
  'peer accepts': { from: [ConnectingState], to: ConnectedState },
  'attempt fails': { from: [HostLookupState, ConnectingState, UnconnectedState], to: UnconnectedState },
  /** As in Qt, a socket that is bound or closing counts as one that did not connect in time. */
  'waitForConnected runs out': {
    from: [HostLookupState, ConnectingState, BoundState, ClosingState, UnconnectedState],
    to: UnconnectedState,
  },
  'either end closes': { from: [ConnectedState, BoundState], to: ClosingState },
  'all sent': { from: [ClosingState], to: UnconnectedState },
  abort: {
    from: [HostLookupState, ConnectingState, ConnectedState, BoundState, ClosingState, UnconnectedState],
    to: UnconnectedState,
  },
  'unbuffered read ends': { from: [ConnectedState], to: UnconnectedState },
} as const satisfies Record<string, Move>;

/** What changes a state: a cause in the table, or the state that the program itself asks for, with `setSocketDescriptor` or `setSocketState`. */
export type Cause = keyof typeof MOVES | SocketState;

/** The moves that were made although the table lacks them. A user's socket carries on; the tests fail unless this is empty. */
export const unlistedMoves = new Set<string>();

const movesByCause = new Map<string, Move>(Object.entries(MOVES));

export function nextState(state: SocketState, cause: Cause): SocketState {
  if (typeof cause === 'number') return cause;
  const { from, to } = movesByCause.get(cause) as Move;
  if (!from.includes(state)) unlistedMoves.add(`${cause} in ${SocketState[state]}`);
  return to;
}
