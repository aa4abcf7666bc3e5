import { expect, test } from 'vitest';
import { SocketState } from '../../../src/engine/socket-types.js';
import { nextState, unlistedMoves } from '../../../src/network/socket/states.js';

test('a move that the table lacks is made, and noted for the check that follows every test', () => {
  expect(nextState(SocketState.ConnectingState, 'peer accepts')).toBe(SocketState.ConnectedState);
  expect([...unlistedMoves]).toEqual([]);
  expect(nextState(SocketState.BoundState, 'peer accepts')).toBe(SocketState.ConnectedState);
  expect([...unlistedMoves]).toEqual(['peer accepts in BoundState']);
  unlistedMoves.clear();
});
