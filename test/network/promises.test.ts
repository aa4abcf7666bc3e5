import { randomBytes } from 'node:crypto';
import { QBuffer, QIODevice, QTcpSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { passes } from '../support/events.js';
import { own } from '../support/scope.js';
import { accepted, connectedPair, connecting, listening, refusingPort } from '../support/sockets.js';

async function collect(device: QIODevice) {
  const chunks = [];
  for await (const chunk of device) chunks.push(chunk);
  return Buffer.concat(chunks);
}

describe.each([
  ['a buffered socket', QIODevice.ReadWrite],
  ['an unbuffered socket', QIODevice.ReadWrite | QIODevice.Unbuffered],
])('%s', (_name, mode) => {
  async function pair() {
    const server = listening();
    const client = own(new QTcpSocket());
    client.connectToHost('127.0.0.1', server.serverPort(), mode);
    return { client, peer: await accepted(server) };
  }

  test('reads sizes and lines in the order of the calls, under a smaller limit', async () => {
    const { client, peer } = await pair();
    client.setReadBufferSize(4);
    const [block, line] = [randomBytes(100_000), `${'x'.repeat(50_000)}\n`];
    const reads = Promise.all([
      client.readExactly(block.length),
      client.readLineAsync(),
      client.readExactly(0),
      client.readExactly(2),
    ]);
    for (const data of [block, line, 'ok']) peer.write(data);
    expect((await reads).map((bytes) => bytes.toString('hex'))).toEqual(
      [block, Buffer.from(line), Buffer.alloc(0), Buffer.from('ok')].map((bytes) => bytes.toString('hex')),
    );
    expect(client.readBufferSize()).toBe(4);
  });

  test('rejects when the stream ends short, and keeps the bytes', async () => {
    const { client, peer } = await pair();
    peer.write('abc');
    peer.close();
    await expect(client.readExactly(5)).rejects.toMatchObject({
      message: 'The stream ended after 3 of 5 bytes',
      code: 'ERR_QT_STREAM_ENDED',
    });
    await expect(client.readLineAsync()).rejects.toThrow('after 3 bytes, with no whole line');
    expect(String(await client.readExactly(3))).toBe('abc');
  });

  test('for await gives everything up to the end', async () => {
    const { client, peer } = await pair();
    const data = randomBytes(3_000_000);
    client.setReadBufferSize(10_000);
    peer.write(data);
    peer.close();
    expect((await collect(client)).equals(data)).toBe(true);
  });
});

describe('a promised read', () => {
  test('puts the limit back when it is done', async () => {
    const { client, peer } = await connectedPair();
    client.setReadBufferSize(4);
    peer.write(Buffer.alloc(1000));
    await client.readExactly(100);
    await passes();
    expect(client.bytesAvailable()).toBe(4);
  });

  test('names the failure that ended the stream', async () => {
    const socket = connecting(refusingPort());
    await expect(socket.readLineAsync()).rejects.toThrow('Connection refused');
    await expect(collect(socket)).rejects.toMatchObject({ code: 'ConnectionRefusedError' });
  });

  test('loses nothing when it is aborted, even while it waits its turn', async () => {
    const { client, peer } = await connectedPair();
    const controller = new AbortController();
    const reads = [client.readExactly(5, controller), client.readLineAsync(controller)];
    peer.write('abc');
    await client.readyRead.nextEmission();
    controller.abort(new Error('enough'));
    expect(await Promise.allSettled(reads)).toMatchObject([
      { reason: { message: 'enough' } },
      { reason: { message: 'enough' } },
    ]);
    expect(String(await client.readExactly(3))).toBe('abc');
  });

  test('refuses a line without end', async () => {
    const { client, peer } = await connectedPair();
    peer.write('x'.repeat(2000));
    await expect(client.readLineAsync({ maxSize: 1000 })).rejects.toThrow('No line ended within 1000 bytes');
  });

  test('rejects when the socket is closed or destroyed under it', async () => {
    const { client, peer } = await connectedPair();
    const reads = Promise.allSettled([client.readExactly(1), peer.readLineAsync()]);
    client.close();
    peer.destroy();
    expect((await reads).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  });

  test('works on a buffer, in text mode too', async () => {
    const buffer = new QBuffer('a\r\nb\r\nc\r\nrest');
    buffer.open(QIODevice.ReadOnly | QIODevice.Text);
    expect([await buffer.readExactly(4), await buffer.readLineAsync(), await collect(buffer)].map(String)).toEqual([
      'a\nb\n',
      'c\n',
      'rest',
    ]);
    await expect(buffer.readExactly(1)).rejects.toThrow('after 0 of 1 bytes');
  });
});

describe('for await', () => {
  function hasListeners(socket: QTcpSocket) {
    const { readyRead, readChannelFinished, aboutToClose, destroyed, stateChanged } = socket;
    return [readyRead, readChannelFinished, aboutToClose, destroyed, stateChanged].some((each) => each.isConnected());
  }

  test('leaves no connection behind, however the loop ends', async () => {
    const { client, peer } = await connectedPair();
    peer.write('a');
    for await (const chunk of client) {
      expect([String(chunk), hasListeners(client)]).toEqual(['a', true]);
      break;
    }
    expect(hasListeners(client)).toBe(false);
    peer.close();
    await collect(client);
    expect(hasListeners(client)).toBe(false);
    const refused = connecting(refusingPort());
    await expect(collect(refused)).rejects.toThrow('Connection refused');
    expect(hasListeners(refused)).toBe(false);
  });

  test('lets a slot that was connected inside the loop see each chunk first', async () => {
    const { client, peer } = await connectedPair();
    const seen: string[] = [];
    peer.write('a');
    for await (const chunk of client) {
      if (String(chunk) === 'b') break;
      client.readyRead.connect(() => seen.push(String(client.peek(1))));
      peer.write('b');
    }
    expect(seen).toEqual(['b']);
  });

  test('answers overlapping steps in order, and tells a failure once', async () => {
    const { client, peer } = await connectedPair();
    const iterator = client[Symbol.asyncIterator]();
    const steps = [iterator.next(), iterator.next(), iterator.next()];
    peer.write('a');
    client.write('unread');
    peer.setReadBufferSize(1);
    await steps[0];
    peer.abort();
    expect(await Promise.allSettled(steps)).toMatchObject([
      { value: { done: false, value: Buffer.from('a') } },
      { reason: { code: 'RemoteHostClosedError' } },
      { value: { done: true } },
    ]);
  });

  test('takes no bytes for a step that was given up', async () => {
    const { client, peer } = await connectedPair();
    const iterator = client[Symbol.asyncIterator]();
    const step = iterator.next();
    await iterator.return?.();
    peer.write('kept');
    expect(await step).toMatchObject({ done: true });
    expect(String(await client.readExactly(4))).toBe('kept');
  });
});

describe('drained', () => {
  test('waits for a slow reader', async () => {
    const { client, peer } = await connectedPair();
    let isDrained = false;
    peer.setReadBufferSize(1);
    client.write(Buffer.alloc(32 * 1024 * 1024));
    const drained = client.drained(1000).then(() => (isDrained = true));
    await passes(50);
    expect(isDrained).toBe(false);
    peer.setReadBufferSize(0);
    await drained;
    expect(client.bytesToWrite()).toBeLessThanOrEqual(1000);
  });

  test('resolves when a close has sent everything, and rejects when an abort has not', async () => {
    const { client, peer } = await connectedPair();
    client.write('sent');
    peer.write('dropped');
    const outcomes = Promise.allSettled([client.drained(), peer.drained()]);
    client.disconnectFromHost();
    peer.abort();
    expect(await outcomes).toMatchObject([
      { status: 'fulfilled' },
      { reason: { message: 'The stream ended before its bytes were sent' } },
    ]);
  });
});
