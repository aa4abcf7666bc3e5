import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import { Duplex, PassThrough, Readable, Writable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { finished, pipeline } from 'node:stream/promises';
import tls from 'node:tls';
import { QAbstractSocket, QBuffer, QIODevice, QTcpSocket } from 'qtnet';
import { describe, expect, test, vi } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { start } from '../support/processes.js';
import { RawSocket } from '../support/raw-socket.js';
import { own } from '../support/scope.js';
import { accepted, connectedPair, connecting, listening, raw, refusingPort } from '../support/sockets.js';

const MIB = 1024 * 1024;

describe('toDuplex', () => {
  test('a pipeline echoes 16 MiB past a half-close, and then both sockets close', async () => {
    const { client, peer } = await connectedPair();
    const data = randomBytes(16 * MIB);
    const [near, far] = [client.toDuplex(), peer.toDuplex()];
    const pieces = Array.from({ length: 256 }, (_, index) => data.subarray(index * 65536, (index + 1) * 65536));
    const [echoed] = await Promise.all([pipeline(Readable.from(pieces), near, buffer), pipeline(far, far)]);
    expect(echoed.equals(data)).toBe(true);
    await eventually(() => near.closed && far.closed);
    expect([client.state(), peer.state()]).toEqual([
      QAbstractSocket.UnconnectedState,
      QAbstractSocket.UnconnectedState,
    ]);
  });

  test('a reader that stalls stops the writer', async () => {
    const { client, peer } = await connectedPair();
    let produced = 0;
    const source: Readable = own(new Readable({ read: () => source.push(Buffer.alloc(65536, (produced += 65536))) }));
    source.pipe(own(client.toDuplex()));
    own(peer.toDuplex()).pipe(new Writable({ write: () => undefined }));
    await passes(2000);
    expect(produced).toBeLessThan(32 * MIB);
    expect(client.bytesToWrite() + peer.bytesAvailable()).toBeLessThan(MIB);
  });

  test('carries node:http, at both ends', async () => {
    const { client, peer } = await connectedPair();
    const body = randomBytes(MIB);
    http.createServer((request, response) => request.pipe(response)).emit('connection', peer.toDuplex());
    const request = http.request({ method: 'POST', createConnection: () => client.toDuplex() }).end(body);
    const [response] = (await once(request, 'response')) as [http.IncomingMessage];
    expect([response.statusCode, (await buffer(response)).equals(body)]).toEqual([200, true]);
  });

  test("serves a keep-alive agent of node:http, and a request's timeout", async () => {
    const { client, peer } = await connectedPair();
    const server = http.createServer((request, response) => request.url === '/slow' || response.end('ok'));
    server.emit('connection', peer.toDuplex());
    const agent = Object.assign(new http.Agent({ keepAlive: true }), { createConnection: () => client.toDuplex() });
    const freed = once(agent, 'free');
    const [response] = (await once(http.get({ agent }), 'response')) as [http.IncomingMessage];
    expect(await text(response)).toBe('ok');
    await freed;
    expect(client.socketOption(QAbstractSocket.KeepAliveOption)).toBe(1);

    const slow = http.get({ agent, path: '/slow' }).setTimeout(10);
    slow.setNoDelay();
    await once(slow, 'timeout');
    expect([slow.reusedSocket, client.socketOption(QAbstractSocket.LowDelayOption)]).toEqual([true, 1]);
    await once(slow.destroy(), 'error');
  });

  test('carries node:tls, at both ends', async () => {
    const { client, peer } = await connectedPair();
    const psk = randomBytes(32);
    const options = { ciphers: 'PSK-AES256-GCM-SHA384', maxVersion: 'TLSv1.2' } as const;
    tls
      .createServer({ ...options, pskCallback: () => psk }, (socket) => socket.end('secret'))
      .emit('connection', peer.toDuplex());
    const secure = tls.connect({
      ...options,
      socket: client.toDuplex(),
      pskCallback: () => ({ psk, identity: 'me' }),
      checkServerIdentity: () => undefined,
    });
    expect(await text(secure)).toBe('secret');
  });

  test('can be written to and ended while still connecting', async () => {
    const server = listening();
    connecting(server.serverPort(), 'localhost').toDuplex().end();
    connecting(server.serverPort(), 'localhost').toDuplex().end('early');
    const texts = [await text(await accepted(server)), await text(await accepted(server))];
    expect(texts.sort()).toEqual(['', 'early']);
  });

  test('fails when the connection is refused or reset', async () => {
    await expect(finished(connecting(refusingPort()).toDuplex())).rejects.toMatchObject({
      code: 'ConnectionRefusedError',
    });
    const server = listening();
    const far = raw(RawSocket.connected(server.serverPort()));
    const stream = (await accepted(server)).toDuplex();
    far.reset();
    await expect(text(stream)).rejects.toMatchObject({ code: 'RemoteHostClosedError' });
  });

  test('destroying the stream closes the socket, and closing the socket ends the stream', async () => {
    const { client, peer } = await connectedPair();
    const [near, far] = [client.toDuplex(), peer.toDuplex()];
    near.destroy();
    peer.close();
    await once(far, 'close');
    expect([client.isOpen(), far.readableEnded, far.errored]).toEqual([false, true, null]);
  });

  test('sends what was written just before it is destroyed, such as the 400 of node:http', async () => {
    const { client, peer } = await connectedPair();
    http.createServer().emit('connection', peer.toDuplex());
    client.write('junk\r\n\r\n');
    expect(await text(client)).toMatch(/^HTTP\/1.1 400 /);
  });

  test('reads a buffer to its end, and needs an open device', async () => {
    const device = new QBuffer('content');
    expect(() => new QTcpSocket().toDuplex()).toThrow('needs an open device');
    device.open(QIODevice.ReadOnly);
    expect(await text(device.toDuplex())).toBe('content');
  });
});

describe('fromDuplex', () => {
  test("talks over a child's standard streams", async () => {
    const child = start(process.execPath, ['-e', 'process.stdin.pipe(process.stdout)']).process;
    const device = own(QIODevice.fromDuplex({ readable: child.stdout, writable: child.stdin }));
    const written = vi.fn();
    device.bytesWritten.connect(written);
    device.write('one\ntwo\n');
    expect([String(await device.readLineAsync()), device.canReadLine(), device.isSequential()]).toEqual([
      'one\n',
      true,
      true,
    ]);
    expect([written.mock.calls, device.bytesToWrite()]).toEqual([[[8]], 0]);
    device.close();
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  test('lets the caller reuse what it wrote, and announces the end once', async () => {
    const stream = new PassThrough();
    const device = own(QIODevice.fromDuplex(stream));
    const [data, finishedReading] = [Buffer.from('abc'), vi.fn()];
    device.readChannelFinished.connect(finishedReading);
    device.write(data);
    data.fill(0);
    stream.end();
    expect([await text(device), device.write('late'), finishedReading.mock.calls.length]).toEqual(['abc', -1, 1]);
    expect(await device.waitForReadyReadAsync()).toBe(false);
  });

  test("reports the stream's error instead of throwing it", async () => {
    const stream = new PassThrough();
    const device = own(QIODevice.fromDuplex(stream));
    stream.destroy(new Error('broken'));
    await expect(device.readExactly(1)).rejects.toThrow('broken');
    expect(device.errorString()).toBe('broken');
  });

  test('a child that exits is an orderly end', async () => {
    const child = start(process.execPath, ['-e', 'console.log("bye")']).process;
    const device = own(QIODevice.fromDuplex({ readable: child.stdout, writable: child.stdin }));
    await once(child, 'close');
    await passes();
    expect(await text(device)).toBe('bye\n');
  });

  test('reads on when only the writable half has failed', async () => {
    const readable = new PassThrough();
    const writable = new Writable({ write: (_chunk, _encoding, done) => setImmediate(done, new Error('broken')) });
    const device = own(QIODevice.fromDuplex({ readable, writable }));
    const received = text(device);
    device.write('question');
    await expect(device.drained()).rejects.toThrow('before its bytes were sent');
    readable.end('last words');
    expect([device.errorString(), device.write('more'), await received]).toEqual(['broken', -1, 'last words']);
  });

  test('does not nest readyRead when the stream answers a write at once', async () => {
    const stream: Duplex = new Duplex({
      read: () => undefined,
      write(chunk, _encoding, done) {
        stream.push(chunk);
        done();
      },
    });
    const device = own(QIODevice.fromDuplex(stream));
    const log: string[] = [];
    device.readyRead.connect(() => {
      log.push(String(device.readAll()));
      if (log.length === 1) device.write('second');
      log.push('returned');
    });
    await passes();
    stream.push('first');
    await eventually(() => log.length === 4);
    expect(log).toEqual(['first', 'returned', 'second', 'returned']);
  });

  test('refuses what is no stream', () => {
    expect(() => QIODevice.fromDuplex({} as never)).toThrow(TypeError);
  });
});
