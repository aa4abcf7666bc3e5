import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { QNetworkProxy, QTcpServer, SO_LINGER, SOL_SOCKET, type QTcpSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { addon } from '../../../src/engine/native/addon.js';
import { acceptFrom } from '../../faults/harness.js';
import { receiveChattily } from '../../support/chatter.js';
import { eventually } from '../../support/events.js';
import { start, startNode } from '../../support/processes.js';
import { RawSocket } from '../../support/raw-socket.js';
import { defer, warnings } from '../../support/scope.js';
import { accepted, connecting, listening, raw, refusingPort } from '../../support/sockets.js';
import { GRANTED, NO_LOGIN, proxied, TUNNEL } from '../proxy/mock.js';

const CLOSER = 'test/engine/fixtures/closer.js';
const SIZE = 5e6;
/** More than a peer's kernel takes unread, and less than ours does. */
const OUTSTANDING = 300_000;

/** The port of a node:net server, and what `onConnection` gives for its first client. */
async function serveOnce<T>(onConnection: (socket: Socket) => Promise<T>) {
  const server = createServer().listen(0, '127.0.0.1');
  defer(() => server.close());
  await once(server, 'listening');
  const result = once(server, 'connection').then(([socket]) => onConnection(socket as Socket));
  return { port: (server.address() as AddressInfo).port, result };
}

describe('all arrives at a peer that talks while it reads', () => {
  const endings: Record<string, (socket: QTcpSocket) => void> = {
    disconnectFromHost: (socket) => {
      socket.write(Buffer.alloc(SIZE));
      socket.disconnectFromHost();
    },
    close: (socket) => {
      socket.write(Buffer.alloc(SIZE));
      socket.close();
    },
    'a stream that is destroyed once it has ended': (socket) => {
      const stream = socket.toDuplex();
      stream.end(Buffer.alloc(SIZE), () => stream.destroy());
    },
  };

  test.for(Object.entries(endings))('from a client, after %s', async ([, end]) => {
    const { port, result } = await serveOnce(receiveChattily);
    end(connecting(port));
    expect(await result).toBe(SIZE);
  });

  test.for([
    ['an HTTP', QNetworkProxy.HttpProxy, [TUNNEL]],
    ['a SOCKS5', QNetworkProxy.Socks5Proxy, [NO_LOGIN, GRANTED]],
  ] as const)('through %s proxy', async ([, type, replies]) => {
    const { port, result } = await serveOnce(async (proxy) => {
      for (const reply of replies) {
        await once(proxy, 'data');
        proxy.write(reply, 'latin1');
      }
      return receiveChattily(proxy);
    });
    const { socket } = proxied(new QNetworkProxy(type, '127.0.0.1', port));
    socket.connectToHost('127.0.0.1', refusingPort());
    endings.close?.(socket);
    expect(await result).toBe(SIZE);
  });

  test('from a server, which is destroyed as soon as the socket has disconnected', async () => {
    const server = listening(new QTcpServer());
    const result = receiveChattily(connect(server.serverPort(), '127.0.0.1'));
    const socket = await accepted(server);
    socket.disconnected.connect(() => server.destroy());
    endings.close?.(socket);
    expect(await result).toBe(SIZE);
  });

  test.for(['events', 'blocking'])('from a program that has nothing else to do (%s)', async (scenario) => {
    const { port, result } = await serveOnce(receiveChattily);
    const { finished } = startNode(CLOSER, [scenario, port]);
    expect([await result, (await finished).code]).toEqual([SIZE, 0]);
  });
});

test('all arrives at a peer that reads on only when its echo has been taken', async () => {
  const size = 40e6;
  const { port, result } = await serveOnce(async (peer) => {
    await once(peer.pipe(peer), 'close');
    return peer.bytesRead;
  });
  const socket = connecting(port);
  socket.write(Buffer.alloc(size));
  socket.disconnectFromHost();
  expect(await result).toBe(size);
});

describe('with a peer that stays', () => {
  async function written(size: number) {
    const listener = raw(RawSocket.listening());
    const socket = connecting(listener.port());
    const peer = await acceptFrom(listener);
    socket.write(Buffer.alloc(size));
    await socket.drained();
    const fd = socket.socketDescriptor();
    return { socket, peer, fd, isLingering: () => addon.checkPollable(fd) === 0 };
  }

  /** Makes the library's clock run a hundred times as fast. */
  function hurry() {
    const uptime = process.uptime.bind(process);
    const start = uptime();
    const spy = vi.spyOn(process, 'uptime').mockImplementation(() => start + 100 * (uptime() - start));
    defer(() => spy.mockRestore());
  }

  test('a close with nothing outstanding frees the descriptor at once', async () => {
    const { socket, peer, isLingering } = await written(10);
    peer.send('thanks');
    await socket.readExactly(6);
    socket.close();
    expect(isLingering()).toBe(false);
  });

  test.for<[string, (socket: QTcpSocket) => void]>([
    ['abort', (socket) => socket.abort()],
    ['destroy', (socket) => socket.destroy()],
    [
      'a zero SO_LINGER',
      (socket) => {
        socket.setRawSocketOption(SOL_SOCKET, SO_LINGER, 0);
        socket.close();
      },
    ],
  ])('%s never lingers', async ([, end]) => {
    const { socket, isLingering } = await written(OUTSTANDING);
    end(socket);
    expect(isLingering()).toBe(false);
  });

  test('the descriptor is freed once the peer has everything and is quiet', async () => {
    const { socket, peer, isLingering } = await written(OUTSTANDING);
    socket.close();
    expect([socket.state(), isLingering()]).toEqual([0, true]);
    await eventually(() => peer.receive().endsWith('<end>'));
    await eventually(() => !isLingering(), 10_000);
    expect(warnings).toEqual([]);
  });

  test('the descriptor is freed, with a warning, once the peer has taken nothing for long, however it talks', async () => {
    const { socket, peer, isLingering } = await written(OUTSTANDING);
    hurry();
    const closedAt = process.uptime();
    socket.close();
    await eventually(() => (peer.send('x'), !isLingering()));
    expect(process.uptime() - closedAt).toBeGreaterThanOrEqual(30);
    expect(warnings).toEqual([expect.stringMatching(/may be lost: the peer has stopped reading/)]);
  });

  test.for([0, 3])('a child process that has the socket as its descriptor %i can go on using it', async (number) => {
    const { socket, peer, fd } = await written(OUTSTANDING);
    // Sent first: as descriptor 3 the socket stays non-blocking, and `read` would not wait.
    peer.send('me\n');
    const child = spawn('sh', ['-c', `read word <&${number}; echo "$word too" >&${number}`], {
      stdio: [...Array<'ignore'>(number).fill('ignore'), fd],
    });
    defer(() => child.kill());
    socket.close();
    let text = '';
    await eventually(() => (text += peer.receive()).endsWith('<end>'));
    expect(text.slice(OUTSTANDING)).toBe('me too\n<end>');
  });

  test('a socket that was unreferenced lets the process end', async () => {
    const { finished } = startNode(CLOSER, ['unref', raw(RawSocket.listening()).port()]);
    const startedAt = performance.now();
    expect((await finished).code).toBe(0);
    expect(performance.now() - startedAt, 'before the peer is given up').toBeLessThan(30_000);
  });

  test('a quarter of the descriptors linger at the most, and they give way when none is left', async () => {
    const command = `ulimit -n 128 && exec "$0" ${CLOSER} many ${raw(RawSocket.listening()).port()}`;
    expect(JSON.parse(await start('sh', ['-c', command, process.execPath]).line())).toEqual({
      lingering: 32,
      gaveWay: true,
      warning: expect.stringMatching(/may be lost: its descriptor was needed/) as string,
    });
  });
});
