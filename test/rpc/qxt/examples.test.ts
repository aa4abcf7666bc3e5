import { expect, test } from 'vitest';
import { runNode } from '../../support/processes.js';

test('the chat carries each message to both guests, and shows the states of their sockets', async () => {
  const lines = (await runNode('examples/chat.ts')).trimEnd().split('\n');
  expect(lines.filter((line) => line.startsWith('Bob'))).toEqual([
    'Bob: HostLookupState',
    'Bob: ConnectingState',
    'Bob: ConnectedState',
    'Bob is guest number 2',
    'Bob hears Ada: Hello, Bob',
    'Bob hears Bob: Hello, Ada',
    'Bob: ClosingState',
    'Bob: UnconnectedState',
  ]);
  expect(lines).toEqual(expect.arrayContaining(['Ada hears Bob: Hello, Ada', 'server: Ada left', 'server: Bob left']));
});

test('the fortune client reads a block from each connection', async () => {
  expect((await runNode('examples/fortune.ts')).trimEnd().split('\n')).toEqual([
    'A short read is in your future.',
    'Your next packet will arrive in order.',
    'A short read is in your future.',
  ]);
});
