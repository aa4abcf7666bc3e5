import { expect, test } from 'vitest';
import { SocketState } from '../../../src/engine/socket-types.js';
import { QTcpSocket } from '../../../src/network/qtcpsocket.js';
import { nextState, unlistedMoves } from '../../../src/network/socket/states.js';
import { own } from '../../support/scope.js';

test('a move that the table lacks is made, and noted for the check that follows every test', () => {
  expect(nextState(SocketState.ConnectingState, 'peer accepts')).toBe(SocketState.ConnectedState);
  expect([...unlistedMoves]).toEqual([]);
  expect(nextState(SocketState.BoundState, 'peer accepts')).toBe(SocketState.ConnectedState);
  expect([...unlistedMoves]).toEqual(['peer accepts in BoundState']);
  unlistedMoves.clear();
});

test('waitForConnected on a socket that is only bound is a listed move', () => {
  const socket = own(new QTcpSocket());
  socket.bind('127.0.0.1');
  expect(socket.waitForConnected(1)).toBe(false);
  expect(socket.state()).toBe(SocketState.UnconnectedState);
  expect([...unlistedMoves]).toEqual([]);
});
