import { AsyncLocalStorage } from 'node:async_hooks';
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { QSsl, QSslCipher, QSslSocket, QxtRPCService } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { own, warnings } from '../support/scope.js';
import { accepted, connecting, listening, refusingPort } from '../support/sockets.js';
import { certificates, configuration } from './certificates.js';
import {
  closed,
  CLOSING,
  encryptedPair,
  logSslSignals,
  nextPeer,
  nodeServer,
  PlainServer,
  sslClient,
  sslServer,
} from './sockets.js';

const CLOSE_NOTIFIED = 'The TLS/SSL connection has been closed';
const HANDSHAKE_RECORD = 0x16;

describe('signals', () => {
  test("a connection's life is in Qt's order", async () => {
    const server = sslServer();
    const client = sslClient();
    const log = logSslSignals(client);
    client.connectToHostEncrypted('localhost', server.serverPort(), QSslSocket.ReadWrite, QSslSocket.IPv4Protocol);
    client.write('hi');
    const peer = await nextPeer(server);
    const peerLog = logSslSignals(peer);
    peer.readyRead.connect(() => peer.write(peer.readAll()));
    expect((await client.readExactly(2)).toString()).toBe('hi');
    client.disconnectFromHost();
    expect(await client.waitForDisconnectedAsync()).toBe(true);
    await closed(peer);
    expect(log).toEqual([
      ...[
        'stateChanged(HostLookupState)',
        'stateChanged(ConnectingState)',
        'hostFound',
        'stateChanged(ConnectedState)',
      ],
      ...['modeChanged(SslClientMode)', 'connected', 'encrypted', 'bytesWritten(2)', 'readyRead', ...CLOSING],
    ]);
    expect(peerLog).toEqual(['readyRead', 'bytesWritten(2)', 'errorOccurred(RemoteHostClosedError)', ...CLOSING]);
    expect([peer.errorString(), client.isEncrypted(), client.sessionProtocol()]).toEqual([
      CLOSE_NOTIFIED,
      false,
      QSsl.TlsV1_3,
    ]);
  });

  test.each([
    ['answers in plaintext', ['errorOccurred(SslHandshakeFailedError)', 'aboutToClose', ...CLOSING.slice(1)]],
    ['hangs up', ['errorOccurred(RemoteHostClosedError)', ...CLOSING]],
  ])('a server that %s ends the handshake', async (behaviour, expected) => {
    const server = listening();
    const client = sslClient();
    const log = logSslSignals(client);
    client.connectToHostEncrypted('127.0.0.1', server.serverPort());
    const peer = await accepted(server);
    await peer.readExactly(1);
    if (behaviour === 'hangs up') peer.close();
    else peer.write('hello there\r\n');
    expect(await client.waitForEncryptedAsync()).toBe(false);
    expect(log.slice(log.indexOf('connected') + 1)).toEqual(expected);
  });

  test('slots run in the async context of their socket', async () => {
    const storage = new AsyncLocalStorage<string>();
    const [server, client] = [sslServer(), sslClient()];
    const seen: unknown[] = [];
    for (const signal of [client.encrypted, client.readyRead]) signal.connect(() => seen.push(storage.getStore()));
    storage.run('mine', () => client.connectToHostEncrypted('127.0.0.1', server.serverPort()));
    (await nextPeer(server)).write('x');
    await client.readExactly(1);
    expect(seen).toEqual(['mine', 'mine']);
  });
});

describe('before the handshake', () => {
  test.each(['buffered', 'unbuffered', 'bound', 'silenced'])(
    'nothing leaves in the clear from a socket that is %s',
    async (kind) => {
      const server = listening();
      const client = sslClient();
      if (kind === 'bound') client.bind('127.0.0.1');
      client.blockSignals(kind === 'silenced');
      client.stateChanged.connect(() => client.write('secret') && client.flush());
      const mode = QSslSocket.ReadWrite | (kind === 'unbuffered' ? QSslSocket.Unbuffered : 0);
      client.connectToHostEncrypted('127.0.0.1', server.serverPort(), mode);
      client.write('secret');
      const peer = await accepted(server);
      expect([...(await peer.readExactly(1))]).toEqual([HANDSHAKE_RECORD]);
      await passes(20);
      expect(peer.readAll().includes('secret')).toBe(false);
    },
  );

  test('waitForEncryptedAsync is false for a refusal, a timeout and a plain socket', async () => {
    const client = sslClient();
    expect(await client.waitForEncryptedAsync()).toBe(false);
    client.connectToHostEncrypted('127.0.0.1', refusingPort());
    expect([await client.waitForEncryptedAsync(), client.error()]).toEqual([false, QSslSocket.ConnectionRefusedError]);
    client.connectToHostEncrypted('127.0.0.1', listening().serverPort());
    expect([await client.waitForEncryptedAsync(20), client.error()]).toEqual([false, QSslSocket.SocketTimeoutError]);
  });

  test('versions that do not meet fail the handshake on both sides', async () => {
    const settings = configuration(certificates().server);
    settings.setProtocol(QSsl.TlsV1_3OrLater);
    const [server, client] = [sslServer(settings), sslClient()];
    client.setProtocol(QSsl.TlsV1_2);
    client.connectToHostEncrypted('127.0.0.1', server.serverPort());
    expect((await server.errorOccurred.nextEmission())[1]).toBe(QSslSocket.SslHandshakeFailedError);
    await closed(client);
    expect(client.errorString()).toMatch(/^Error during SSL handshake: .*protocol version/);
  });
});

describe('settings', () => {
  test.each([
    ['of another algorithm', () => generateKeyPairSync('ed25519').privateKey.export({ format: 'pem', type: 'pkcs8' })],
    ['of another certificate', () => certificates().server.key],
  ])('a key %s is the first error, and nothing is connected after it', async (_kind, key) => {
    const client = sslClient();
    client.setLocalCertificate(certificates().client.cert);
    client.setPrivateKey(key().toString());
    client.connectToHostEncrypted('127.0.0.1', sslServer().serverPort());
    const log = logSslSignals(client);
    expect(await client.waitForEncryptedAsync()).toBe(false);
    await passes();
    expect(log).toEqual(['stateChanged(ConnectedState)', 'errorOccurred(SslInvalidUserDataError)', ...CLOSING]);
  });

  test.each([
    [QSsl.TlsV1_2, 'ECDHE-ECDSA-CHACHA20-POLY1305', 256],
    [QSsl.TlsV1_3, 'TLS_AES_128_GCM_SHA256', 128],
  ])("in protocol %i the chosen cipher is among the session's facts", async (protocol, name, bits) => {
    const [ofServer, ofClient] = [configuration(certificates().server), configuration()];
    for (const settings of [ofServer, ofClient]) settings.setAllowedNextProtocols(['chat']);
    ofClient.setProtocol(protocol);
    ofClient.setCiphers([new QSslCipher(name)]);
    const { client, peer } = await encryptedPair(sslServer(ofServer), sslClient(ofClient));
    for (const facts of [client.sslConfiguration(), peer.sslConfiguration()]) {
      const cipher = facts.sessionCipher();
      expect([cipher.name(), cipher.usedBits(), cipher.protocol()]).toEqual([name, bits, protocol]);
      expect([facts.sessionProtocol(), facts.nextNegotiatedProtocol()]).toEqual([protocol, 'chat']);
    }
    const facts = client.sslConfiguration();
    expect(facts.peerCertificateChain().map((each) => each.subjectDisplayName())).toEqual(['server', 'Test CA']);
    expect([facts.peerCertificate().equals(certificates().server.certificate), facts.equals(ofClient)]).toEqual([
      true,
      true,
    ]);
    expect(sslClient(facts).sslConfiguration().sessionCipher().isNull()).toBe(true);
  });

  test('ends without a cipher in common fail the handshake', async () => {
    const settings = configuration();
    settings.setProtocol(QSsl.TlsV1_2);
    settings.setCiphers('ECDHE-RSA-AES128-GCM-SHA256');
    const client = sslClient(settings);
    client.connectToHostEncrypted('127.0.0.1', sslServer().serverPort());
    expect([await client.waitForEncryptedAsync(), client.error()]).toEqual([false, QSslSocket.SslHandshakeFailedError]);
  });
});

describe('STARTTLS', () => {
  async function plainPair() {
    const server = listening(new PlainServer());
    const client = sslClient();
    client.connectToHost('127.0.0.1', server.serverPort());
    expect(client.waitForConnected()).toBe(true);
    return { client, peer: await nextPeer(server) };
  }

  test('pending plaintext leaves as plaintext, and what follows is encrypted', async () => {
    const { client, peer } = await plainPair();
    peer.write('go ahead\n');
    peer.startServerEncryption();
    peer.write('secret\n');
    expect((await client.readLineAsync()).toString()).toBe('go ahead\n');
    await passes(20);
    expect(client.bytesAvailable()).toBe(0);
    client.startClientEncryption();
    expect((await client.readLineAsync()).toString()).toBe('secret\n');
    expect([client.isEncrypted(), peer.isEncrypted(), peer.mode()]).toEqual([true, true, QSslSocket.SslServerMode]);
  });

  test('a ClientHello that came with the command goes to the handshake', async () => {
    const { client, peer } = await plainPair();
    client.write('STARTTLS\n');
    client.startClientEncryption();
    client.write('secret');
    await eventually(() => peer.bytesAvailable() > 'STARTTLS\n'.length);
    expect(peer.readLine().toString()).toBe('STARTTLS\n');
    peer.startServerEncryption();
    expect((await peer.readExactly(6)).toString()).toBe('secret');
  });

  test('plaintext that was buffered is never read as if it had been encrypted', async () => {
    const { client, peer } = await plainPair();
    peer.write('go ahead\nextra line\n');
    peer.startServerEncryption();
    await client.readLineAsync();
    client.startTransaction();
    client.read(2);
    client.startClientEncryption();
    client.rollbackTransaction();
    expect(client.bytesAvailable()).toBe(0);
    expect([await client.waitForEncryptedAsync(), client.error()]).toEqual([false, QSslSocket.SslHandshakeFailedError]);
  });

  test('it warns when unconnected or begun twice', async () => {
    sslClient().startClientEncryption();
    (await encryptedPair()).client.startClientEncryption();
    expect(warnings).toEqual([expect.stringContaining('not connected'), expect.stringContaining('already')]);
  });
});

describe('transfer', () => {
  test.each([QSsl.TlsV1_2, QSsl.TlsV1_3])(
    'disconnecting at once delivers everything, in protocol %i',
    async (protocol) => {
      const [server, client] = [sslServer(), sslClient()];
      for (const data of [randomBytes(5), randomBytes(6 << 20)]) {
        client.setProtocol(protocol);
        client.connectToHostEncrypted('127.0.0.1', server.serverPort());
        client.write(data);
        client.disconnectFromHost();
        const peer = await nextPeer(server);
        expect((await buffer(peer)).equals(data)).toBe(true);
        expect([peer.errorString(), peer.sessionProtocol()]).toEqual([CLOSE_NOTIFIED, protocol]);
        await closed(client);
      }
    },
  );

  test.each(['disconnectFromHost', 'close'] as const)(
    '5 MB written before %s reach a peer that keeps talking',
    async (end) => {
      const pieces: Buffer[] = [];
      const { server, port } = await nodeServer({}, (peer) => {
        peer.on('data', (piece: Buffer) => {
          pieces.push(piece);
          peer.write('got some\n');
          peer.pause();
          setImmediate(() => peer.resume());
        });
      });
      const [client, data] = [sslClient(), randomBytes(5_000_000)];
      client.connectToHostEncrypted('127.0.0.1', port);
      const [[peer]] = await Promise.all([
        once(server, 'secureConnection') as Promise<[Duplex]>,
        client.waitForEncryptedAsync(),
      ]);
      client.write(data);
      client[end]();
      await new Promise((resolve) => peer.on('close', resolve));
      const received = Buffer.concat(pieces);
      expect([received.length, received.equals(data)]).toEqual([data.length, true]);
    },
  );

  test('ciphertext is counted as it waits and as it leaves', async () => {
    const { client, peer } = await encryptedPair();
    await passes(20);
    const log: string[] = [];
    client.bytesWritten.connect((count) => log.push(`plain ${count}`));
    client.encryptedBytesWritten.connect((count) => log.push(`encrypted ${count}`));
    client.write('hi');
    await client.encryptedBytesWritten.nextEmission();
    expect(log).toEqual(['plain 2', 'encrypted 24']);
    peer.setReadBufferSize(1);
    client.setSocketOption(QSslSocket.SendBufferSizeSocketOption, 65536);
    peer.setSocketOption(QSslSocket.ReceiveBufferSizeSocketOption, 65536);
    client.write(Buffer.alloc(2 << 20));
    await eventually(() => client.encryptedBytesToWrite() > 0 && peer.encryptedBytesAvailable() > 0);
    await peer.readExactly(2 + (2 << 20));
    expect([client.encryptedBytesToWrite(), peer.encryptedBytesAvailable()]).toEqual([0, 0]);
  });

  test('many sockets that talk at once get their own bytes', async () => {
    const server = sslServer();
    const pairs = [];
    for (let count = 0; count < 5; count++) pairs.push(await encryptedPair(server));
    const talks = pairs.map(async ({ client, peer }) => {
      peer.readyRead.connect(() => peer.write(peer.readAll()));
      for (const size of [1, 64, 2000, 2026, 2027, 2048, 2049, 16_384, 16_385, 300_000, 7]) {
        const data = randomBytes(size);
        client.write(data);
        expect((await client.readExactly(size)).equals(data)).toBe(true);
      }
    });
    await Promise.all(talks);
  });

  test('closing in the slot of encrypted sends close_notify', async () => {
    const [server, client] = [sslServer(), sslClient()];
    client.encrypted.connect(() => client.close());
    client.connectToHostEncrypted('127.0.0.1', server.serverPort());
    const peer = await nextPeer(server);
    await Promise.all([closed(peer), closed(client)]);
    expect(peer.errorString()).toBe(CLOSE_NOTIFIED);
  });

  test('an idle socket closes at once, and connects again, encrypted or not', async () => {
    const { server, client, peer } = await encryptedPair();
    await passes();
    client.close();
    expect(client.state()).toBe(QSslSocket.UnconnectedState);
    await closed(peer);
    expect(peer.errorString()).toBe(CLOSE_NOTIFIED);
    await encryptedPair(server, client);
    client.abort();
    const plain = listening();
    client.connectToHost('127.0.0.1', plain.serverPort());
    client.write('plain');
    expect(client.waitForBytesWritten()).toBe(true);
    expect((await (await accepted(plain)).readExactly(5)).toString()).toBe('plain');
    expect([client.mode(), client.peerCertificate().isNull()]).toEqual([QSslSocket.UnencryptedMode, true]);
  });

  test('what was flushed or drained survives an abort', async () => {
    const { client, peer } = await encryptedPair();
    peer.write('drained ');
    await peer.drained();
    peer.write('flushed');
    expect(peer.flush()).toBe(true);
    peer.abort();
    expect((await buffer(client)).toString()).toBe('drained flushed');
  });

  test.each(['client', 'peer'] as const)('a read limit on the %s holds the sender back', async (side) => {
    const pair = await encryptedPair();
    const [reader, writer] = side === 'client' ? [pair.client, pair.peer] : [pair.peer, pair.client];
    reader.setReadBufferSize(1000);
    reader.setSocketOption(QSslSocket.ReceiveBufferSizeSocketOption, 65536);
    writer.setSocketOption(QSslSocket.SendBufferSizeSocketOption, 65536);
    const data = randomBytes(16 << 20);
    writer.write(data);
    await eventually(() => reader.bytesAvailable() === 1000);
    await passes(500);
    expect(reader.bytesAvailable()).toBe(1000);
    expect(data.length - writer.bytesToWrite()).toBeLessThan(1 << 20);
    expect((await reader.readExactly(data.length)).equals(data)).toBe(true);
  });

  test('both ends can send a lot at once', async () => {
    const { client, peer } = await encryptedPair();
    const data = randomBytes(12 << 20);
    const copies = [client, peer].map((socket) => {
      socket.write(data);
      return socket.readExactly(data.length);
    });
    expect((await Promise.all(copies)).map((copy) => copy.equals(data))).toEqual([true, true]);
  });

  test('a stream that half-closes still gets its answer', async () => {
    const { client, peer } = await encryptedPair();
    peer.readyRead.connect(() => peer.write(peer.readAll()));
    expect((await buffer(client.toDuplex().end('question'))).toString()).toBe('question');
  });

  test('an unbuffered socket works', async () => {
    const [server, client] = [sslServer(), sslClient()];
    client.connectToHostEncrypted('127.0.0.1', server.serverPort(), QSslSocket.ReadWrite | QSslSocket.Unbuffered);
    const peer = await nextPeer(server);
    peer.readyRead.connect(() => peer.write(peer.readAll()));
    client.write('echo');
    expect((await client.readExactly(4)).toString()).toBe('echo');
  });

  test.each(['client', 'peer'] as const)('a damaged record fails the %s', async (side) => {
    const [server, relay, client] = [sslServer(), listening(), sslClient()];
    client.connectToHostEncrypted('127.0.0.1', relay.serverPort());
    const [front, back] = [await accepted(relay), connecting(server.serverPort())];
    front.readyRead.connect(() => back.write(front.readAll()));
    back.readyRead.connect(() => front.write(back.readAll()));
    back.write(front.readAll());
    const peer = await nextPeer(server);
    const [victim, wire] = side === 'client' ? [client, front] : [peer, back];
    wire.write(Buffer.concat([Buffer.of(0x17, 3, 3, 0, 32), Buffer.alloc(32)]));
    await closed(victim);
    expect([victim.error(), victim.bytesAvailable()]).toEqual([QSslSocket.SslInternalError, 0]);
  });
});

test('RPC runs over TLS', async () => {
  const [server, client] = [sslServer(), sslClient()];
  client.connectToHostEncrypted('127.0.0.1', server.serverPort());
  const caller = own(new QxtRPCService(client));
  const answers: unknown[] = [];
  caller.attachSlot('sum(int)', (...args: unknown[]) => answers.push(...args));
  caller.call('add(int,int)', 2, 3);
  const callee = own(new QxtRPCService(await nextPeer(server)));
  callee.attachSlot('add(int,int)', (a: number, b: number) => callee.call('sum(int)', a + b));
  await eventually(() => answers.length > 0);
  expect(answers).toEqual([5]);
});
