// Receives and sends that are made together must look as if each socket had made its own.
import { randomBytes } from 'node:crypto';
import { QAbstractSocket, QSocketNotifier, type QTcpSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { Watch } from '../../../src/engine/dispatcher.js';
import { READABLE } from '../../../src/engine/events.js';
import { addon, MAX_TRANSFERS } from '../../../src/engine/native/addon.js';
import { Errno } from '../../../src/engine/native/errno.js';
import { eventually, passes } from '../../support/events.js';
import { RawSocket } from '../../support/raw-socket.js';
import { defer, own } from '../../support/scope.js';
import { accepted, connectedPair, connecting, echoServer, listening, logSignals, raw } from '../../support/sockets.js';

async function pairs(count: number) {
  const server = listening();
  const result = [];
  while (result.length < count)
    result.push({ far: raw(RawSocket.connected(server.serverPort())), near: await accepted(server) });
  await passes();
  return result;
}

/** Sends `text` to two sockets at once. The first to hear of it calls `meddle` with the other, which is the result. */
async function inOneBatch(text: string, meddle: (other: QTcpSocket) => void) {
  const both = await pairs(2);
  let other: (typeof both)[number] | undefined;
  for (const { far, near } of both) {
    near.readyRead.connect(() => {
      if (other) return;
      other = both.find((pair) => pair.near !== near);
      if (other) meddle(other.near);
    });
    far.send(text);
  }
  await eventually(() => other !== undefined);
  await passes();
  return other ?? expect.unreachable();
}

describe('a socket whose turn in the batch has not come', () => {
  test('shows no bytes, and a blocking wait gets them', async () => {
    const seen: unknown[] = [];
    await inOneBatch('abc', (other) =>
      seen.push(other.bytesAvailable(), other.waitForReadyRead(), String(other.readAll())),
    );
    expect(seen).toEqual([0, true, 'abc']);
  });

  test('keeps to a limit that is set just then, and loses nothing', async () => {
    const { near } = await inOneBatch('abcdefg', (other) => other.setReadBufferSize(3));
    expect(near.bytesAvailable()).toBe(3);
    expect(String(await near.readExactly(7))).toBe('abcdefg');
  });

  test('hears nothing after it is aborted', async () => {
    const readyRead = vi.fn();
    const { near } = await inOneBatch('abc', (other) => {
      other.readyRead.connect(readyRead);
      other.abort();
    });
    expect([readyRead.mock.calls, near.bytesAvailable()]).toEqual([[], 0]);
  });
});

describe('in a batch', () => {
  test.for([1, 2047, 2048, 2049, 20_000])('%i bytes come with one readyRead, before the end', async (size) => {
    const all = await pairs(3);
    const logs = all.map(({ near }) => logSignals(near));
    for (const { far } of all) {
      far.send('x'.repeat(size));
      far.close();
    }
    await eventually(() => logs.every((log) => log.includes('disconnected')));
    for (const log of logs) expect(log.slice(0, 2)).toEqual(['readyRead', 'errorOccurred(RemoteHostClosedError)']);
    expect(all.map(({ near }) => near.bytesAvailable())).toEqual([size, size, size]);
  });

  test.for([2047, 2048, 2049])('a request of %i bytes and a half-close still get their reply', async (size) => {
    const all = await pairs(3);
    for (const { far, near } of all) {
      near.readyRead.connect(() => near.write(`got ${near.readAll().length}`));
      // With a listener, the reply is not sent in a batch.
      near.bytesWritten.connect(() => undefined);
      far.send('x'.repeat(size));
      far.shutdown();
    }
    await eventually(() => all.every(({ near }) => near.state() === QAbstractSocket.UnconnectedState));
    for (const { far } of all) {
      addon.wait(far.fd, READABLE, 30_000);
      expect(far.receive()).toBe(`got ${size}<end>`);
    }
  });

  test('a reset is told from an orderly end', async () => {
    const all = await pairs(2);
    const ends = Promise.allSettled(all.map(({ near }) => near[Symbol.asyncIterator]().next()));
    all[0]?.far.reset();
    all[1]?.far.close();
    expect((await ends).map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  });

  test('a send that fails is reported, and the others leave', async () => {
    const all = await pairs(3);
    all[1]?.far.reset();
    for (const { near } of all) near.write('news');
    await eventually(() => all.every(({ near }) => near.bytesToWrite() === 0));
    expect(all.map(({ near }) => QAbstractSocket.SocketError[near.error()])).toEqual([
      'UnknownSocketError',
      'RemoteHostClosedError',
      'UnknownSocketError',
    ]);
    for (const { far } of all.filter((_, index) => index !== 1)) {
      addon.wait(far.fd, READABLE, 30_000);
      expect(far.receive()).toBe('news');
    }
  });

  test('a notifier on the descriptor still finds the bytes in the kernel', async () => {
    const all = await pairs(2);
    const found: number[] = [];
    for (const { far, near } of all) {
      own(new QSocketNotifier(near.socketDescriptor(), QSocketNotifier.Read)).activated.connect((fd) =>
        found.push(addon.bytesAvailable(fd)),
      );
      far.send('abc');
    }
    await eventually(() => found.length === 2);
    expect(found).toEqual([3, 3]);
  });

  test('more sockets than one batch holds echo messages of all sizes', async () => {
    const server = echoServer();
    const clients: QTcpSocket[] = [];
    while (clients.length < MAX_TRANSFERS + 50) {
      clients.push(connecting(server.serverPort()));
      await clients.at(-1)?.waitForConnectedAsync();
    }
    const converse = async (client: QTcpSocket, index: number) => {
      for (const size of [1, 64, 2048, 1 + 17 * index, 3]) {
        const data = randomBytes(size);
        client.write(data);
        if (!(await client.readExactly(size)).equals(data)) return false;
      }
      return true;
    };
    expect(await Promise.all(clients.map(converse))).not.toContain(false);
  });
});

describe('sockets that are ready together', () => {
  test('are received from in one call', async () => {
    const all = await pairs(4);
    const receiveEach = vi.spyOn(addon, 'receiveEach');
    defer(() => receiveEach.mockRestore());
    for (const { far } of all) far.send('abc');
    await eventually(() => all.every(({ near }) => near.bytesAvailable() === 3));
    // libuv's poller delivers the first on its own.
    expect(receiveEach.mock.calls[0]?.[2]).toBeGreaterThanOrEqual(3);
  });

  test('pass no event on to a new owner of their descriptor numbers', async () => {
    const all = await pairs(4);
    const numbers = all.map(({ near }) => near.socketDescriptor());
    const activated = vi.fn();
    const successors: number[] = [];
    for (const { far, near } of all) {
      near.readyRead.connect(() => {
        for (const pair of all) pair.near.abort();
        while (successors.length < all.length) {
          const { fd } = raw(RawSocket.listening());
          own(new QSocketNotifier(fd, QSocketNotifier.Read)).activated.connect(activated);
          successors.push(fd);
        }
      });
      far.send('abc');
    }
    await eventually(() => successors.length > 0);
    await passes();
    expect(successors.filter((fd) => numbers.includes(fd))).not.toEqual([]);
    expect(activated).not.toHaveBeenCalled();
  });
});

test('of sockets that begin to be watched together, a bad one is refused and the others are heard', async () => {
  const listeners = Array.from({ length: 4 }, () => raw(RawSocket.listening()));
  const fds = listeners.map(({ fd }) => fd).toSpliced(2, 0, 50_000);
  const [heard, refused] = [new Set<number>(), new Set<number>()];
  for (const fd of fds) {
    const watch = new Watch(fd, { onReady: () => heard.add(fd), onWatchFailed: () => refused.add(fd) });
    defer(() => watch.close());
    watch.want(READABLE, true);
  }
  for (const listener of listeners) raw(RawSocket.connected(listener.port()));
  await eventually(() => heard.size === listeners.length);
  expect([...refused]).toEqual([50_000]);
});

test('a long conversation, which gets a poll handle of its own, can still pause, resume and end', async () => {
  const { client, peer } = await connectedPair();
  for (let round = 0; round < 300; round++) {
    client.write('x');
    await peer.readExactly(1);
  }
  const data = randomBytes(8_000_000);
  client.setReadBufferSize(100_000);
  peer.write(data);
  await passes(20);
  expect((await client.readExactly(data.length)).equals(data)).toBe(true);
  client.abort();
  expect(await peer.waitForDisconnectedAsync()).toBe(true);
});

describe('the addon', () => {
  const records = (...transfers: number[][]) => Int32Array.from(transfers.flat());
  const bytesOf = (words: Int32Array) => new Uint8Array(words.buffer);

  test('gives each transfer its own result, and waits for none', () => {
    Watch.startPoller();
    const listener = raw(RawSocket.listening());
    const far = raw(RawSocket.connected(listener.port()));
    addon.wait(listener.fd, READABLE, 30_000);
    const near = raw(listener.accept() ?? expect.unreachable());
    const memory = Buffer.from('abc.....');
    const sends = records([far.fd, 1, 2], [1_000_000, 0, 1]);
    expect([addon.sendEach(bytesOf(sends), memory, 2), sends[2], sends[5]]).toEqual([
      0,
      2,
      addon.send(1_000_000, memory, 0, 1),
    ]);
    addon.wait(near.fd, READABLE, 30_000);
    const receives = records([far.fd, 3, 1], [near.fd, 4, 4]);
    addon.receiveEach(bytesOf(receives), memory, 2);
    expect([receives[2], receives[5], String(memory)]).toEqual([Errno.EWOULDBLOCK, 2, 'abc.bc..']);
  });

  test.for([
    [[-1, READABLE], 1],
    [[0, 0], 2],
    [[0, 0], -1],
  ] as const)('refuses the change of interest %j with a count of %i', ([change, count]) => {
    Watch.startPoller();
    expect(addon.watchEach(bytesOf(records([...change])), count)).toBe(Errno.EINVAL);
  });

  test.for([
    [[0, 0, 9], 1],
    [[0, 8, 1], 1],
    [[0, -1, 1], 1],
    [[0, 0, -1], 1],
    [[0, 2 ** 31 - 1, 2 ** 31 - 1], 1],
    [[-1, 0, 1], 1],
    [[0, 0, 1], 2],
    [[0, 0, 1], -1],
  ] as const)('refuses the transfer %j with a count of %i', ([transfer, count]) => {
    for (const call of ['sendEach', 'receiveEach'] as const) {
      expect(addon[call](bytesOf(records([...transfer])), Buffer.alloc(8), count)).toBe(Errno.EINVAL);
    }
  });
});
