// Each of these runs in a child, since a mistake in the poller ends in an abort.
import { expect, test } from 'vitest';
import { runNode } from '../../support/processes.js';

async function survives(...scenario: string[]): Promise<void> {
  expect(await runNode('test/platforms/fixtures/lifetimes.js', scenario)).toBe('ok\n');
}

test.for(['terminate', 'terminate in a callback', 'exit', 'throw'])('a worker ended by %s closes its sockets', (how) =>
  survives('worker', how),
);

test('events are dropped once the batch has been detached', () => survives('the batch is detached'));

test('POSIX: a socket that Node watches can be watched too, and stays alive after', () =>
  survives('node watches first'));

test('POSIX: Node can reuse the number of a descriptor that was closed while watched', () =>
  survives('node reuses the number'));

test('POSIX: a new socket is watched although its number was closed while watched', () =>
  survives('we reuse the number'));

test('POSIX: a closed socket that lives on in a child neither wakes the loop nor speaks for its successor', () =>
  survives('a child keeps the socket'));

test('POSIX: a watched number may pass to a device that cannot be polled', () => survives('a device takes the number'));

test('POSIX: a change to a socket that someone else closed is refused or reported', () =>
  survives('closed before a change'));
