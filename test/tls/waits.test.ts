// test/qt/tls.test.ts holds the scenarios to a running Qt.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { QSslSocket } from 'qtnet';
import { expect, test } from 'vitest';
import { listening, refusingPort } from '../support/sockets.js';
import { play, SCENARIOS, startPeers } from './scenarios.js';
import { CLOSING, nextPeer, PlainServer, sslClient } from './sockets.js';

const STARTED = 'stateChanged(ConnectedState) modeChanged(SslClientMode) connected';
const FAILED = `errorOccurred(SslHandshakeFailedError) aboutToClose ${CLOSING.slice(1).join(' ')} waitForEncrypted: false`;
const CLOSED_BY_PEER = `encrypted bytesWritten(4) alertReceived(0,0) errorOccurred(RemoteHostClosedError) ${CLOSING.join(' ')}`;
const ECHOED = 'bytesWritten(2) readyRead waitForReadyRead: true';
const WRONG_NAME = 'peerVerifyError(HostNameMismatch) sslErrors(HostNameMismatch)';

/** How the log of each scenario ends. */
const ENDINGS: Record<string, string> = {
  'each wait in turn':
    `${STARTED} waitForConnected: true encrypted waitForEncrypted: true bytesWritten(2) waitForBytesWritten: true ` +
    `readyRead waitForReadyRead: true read: hi stateChanged(ClosingState) alertSent(0,0) ${CLOSING.slice(1).join(' ')} ` +
    'waitForDisconnected: true',
  'a wait for a reply sees all through': `${STARTED} encrypted ${ECHOED} read: hi`,
  'a wait for the write sees the handshake through': 'true encrypted bytesWritten(2) waitForBytesWritten: true',
  'a flush sends at once': `waitForEncrypted: true ${ECHOED} read: hi`,
  'the peer closes': `${CLOSED_BY_PEER} waitForDisconnected: true`,
  'the peer closes during a wait for bytes': `${CLOSED_BY_PEER} waitForReadyRead: false`,
  'tickets are no bytes to read': `true errorOccurred(SocketTimeoutError) waitForReadyRead: false ${ECHOED}`,
  'a silent server': `${STARTED} errorOccurred(SocketTimeoutError) waitForEncrypted: false`,
  'a server without TLS': FAILED,
  'a server that hangs up': `errorOccurred(RemoteHostClosedError) ${CLOSING.join(' ')} waitForReadyRead: false`,
  'a wrong name': `${WRONG_NAME} errorOccurred(SslHandshakeFailedError) ${CLOSING.join(' ')} waitForEncrypted: false`,
  'a wrong name that is waived': `${WRONG_NAME} encrypted ${ECHOED}`,
  'versions that do not meet': `${STARTED} alertReceived(1,70) ${FAILED}`,
  'a plain socket': 'connected waitForConnected: true waitForEncrypted: false',
  STARTTLS: `read: go ahead modeChanged(SslClientMode) encrypted waitForEncrypted: true ${ECHOED} read: hi`,
  'a chosen cipher': 'facts: ECDHE-ECDSA-CHACHA20-POLY1305,256,2,TLSv1.2,2,,server',
  'a cipher of TLS 1.3 and ALPN': 'facts: TLS_AES_128_GCM_SHA256,128,12,TLSv1.3,12,b,server',
  'a pre-shared key':
    `${STARTED} preSharedKeyAuthenticationRequired(a hint) peerVerifyError(NoPeerCertificate) ` +
    'sslErrors(NoPeerCertificate) encrypted waitForEncrypted: true facts: PSK-AES128-GCM-SHA256,128,2,TLSv1.2,2,,',
  resumption: 'read: true facts: TLS_AES_256_GCM_SHA384,256,12,TLSv1.3,12,,server',
};

test("the waits have Qt's signals and results", async () => {
  const ports = await startPeers();
  for (const [title, [server, steps]] of Object.entries(SCENARIOS)) {
    const ending = String(ENDINGS[title]);
    const log = play(ports[server] ?? 0, steps).join(' ');
    expect.soft(log.slice(-ending.length), title).toBe(ending);
  }
});

test('the waits move much data, and keep to a read limit', async () => {
  const { echo = 0 } = await startPeers();
  const [client, data] = [sslClient(), randomBytes(4 << 20)];
  client.setPauseMode(QSslSocket.PauseOnSslErrors);
  client.sslErrors.connect(() => client.resume());
  client.sslErrors.connect(() => client.ignoreSslErrors());
  client.setReadBufferSize(100_000);
  client.connectToHostEncrypted('127.0.0.1', echo, 'other.test');
  client.write(data);
  const pieces: Buffer[] = [];
  for (let size = 0; size < data.length; size += pieces.at(-1)?.length ?? 0) {
    expect(client.waitForReadyRead()).toBe(true);
    pieces.push(client.readAll());
  }
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThanOrEqual(100_000);
  expect(Buffer.concat(pieces).equals(data)).toBe(true);

  client.write('last');
  expect([client.waitForEncrypted(), client.waitForDisconnected(), client.readAll().toString()]).toEqual([
    true,
    true,
    'bye',
  ]);
  client.connectToHostEncrypted('127.0.0.1', refusingPort());
  expect([client.waitForEncrypted(), client.error()]).toEqual([false, QSslSocket.ConnectionRefusedError]);

  client.connectToHostEncrypted('127.0.0.1', echo);
  client.write(data);
  client.disconnectFromHost();
  expect([client.waitForDisconnected(), client.bytesToWrite()]).toEqual([true, 0]);
});

test('a wait goes on after resume, and the event loop takes over where it has left off', async () => {
  const { echo = 0 } = await startPeers();
  const client = sslClient();
  client.setPauseMode(QSslSocket.PauseOnSslErrors);
  client.connectToHostEncrypted('127.0.0.1', echo, 'other.test');
  client.write('hi');
  await client.sslErrors.nextEmission();
  expect(client.waitForEncrypted(1)).toBe(false);
  client.ignoreSslErrors();
  client.resume();
  expect(client.waitForEncrypted()).toBe(true);
  expect((await client.readExactly(2)).toString()).toBe('hi');
});

test('a server waits too, and so does a slot', async () => {
  const [server, client] = [listening(new PlainServer()), sslClient()];
  client.stateChanged.connect((state) => state === QSslSocket.ConnectedState && client.waitForEncrypted(0));
  client.connectToHostEncrypted('127.0.0.1', server.serverPort());
  expect([client.waitForConnected(), server.waitForNewConnection(20_000)]).toEqual([true, true]);
  const peer = await nextPeer(server);
  peer.startServerEncryption();
  for (let round = 0; round < 1000 && !peer.waitForEncrypted(5); round++) client.waitForEncrypted(5);
  client.write('hi');
  expect([client.waitForBytesWritten(), peer.waitForReadyRead(), peer.readAll().toString()]).toEqual([
    true,
    true,
    'hi',
  ]);
});

test('a worker can end inside a handshake', async () => {
  const worker = new Worker(new URL('fixtures/worker.js', import.meta.url), { workerData: await startPeers() });
  expect(await once(worker, 'exit')).toEqual([7]);
});
