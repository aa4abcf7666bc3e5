// Runs around every test: it ends what the test made, and fails it if a descriptor or an exception is left over.
import { afterEach, beforeEach, expect } from 'vitest';
import { qInstallMessageHandler } from '../../src/core/messages.js';
import { unlistedMoves } from '../../src/network/socket/states.js';
import { openSockets } from './descriptors.js';
import { eventually } from './events.js';
import { cleanUp, warnings } from './scope.js';

let socketsBefore = new Set<string>();

beforeEach(() => {
  socketsBefore = new Set(openSockets());
  warnings.length = 0;
  qInstallMessageHandler((_type, _context, message) => void warnings.push(message));
});

afterEach(async () => {
  await cleanUp();
  const unlisted = [...unlistedMoves];
  unlistedMoves.clear();
  expect(unlisted, 'changes of state that the table lacks').toEqual([]);
  const leaked = () => openSockets().filter((socket) => !socketsBefore.has(socket));
  // Node closes its own sockets and a child's pipes a little later.
  await eventually(() => leaked().length === 0, 5000).catch(() => expect(leaked(), 'sockets left open').toEqual([]));
});
