// Pre-shared keys, tickets, alerts and the contexts that handshakes share.
import { once } from 'node:events';
import { connect, type ConnectionOptions, type TLSSocket } from 'node:tls';
import { QSsl, QSslConfiguration, QSslError, QSslSocket, type SslProtocol } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually } from '../support/events.js';
import { own } from '../support/scope.js';
import { listening } from '../support/sockets.js';
import { certificates, configuration, LOOPBACK_NAMES, makeIdentity } from './certificates.js';
import { closed, encryptedPair, names, nextPeer, nodeServer, sslClient, sslServer } from './sockets.js';

const { ca, server: identity, client: clientIdentity, selfSigned } = certificates();
const PROTOCOLS = [QSsl.TlsV1_2, QSsl.TlsV1_3];

describe('pre-shared keys', () => {
  function pskPair(protocol: SslProtocol, key: string) {
    const settings = new QSslConfiguration();
    settings.setCaCertificates([]);
    settings.setPeerVerifyMode(QSslSocket.VerifyNone);
    settings.setPreSharedKeyIdentityHint('a hint');
    const [server, client, asked] = [sslServer(settings), sslClient(settings), [] as string[]];
    server.preSharedKeyAuthenticationRequired.connect((_socket, authenticator) => {
      asked.push(`server: ${authenticator.identity().toString()}`);
      authenticator.setPreSharedKey('right');
    });
    client.preSharedKeyAuthenticationRequired.connect((authenticator) => {
      asked.push(`client: ${authenticator.identityHint().toString()}`);
      authenticator.setIdentity('me');
      authenticator.setPreSharedKey(key);
    });
    client.setProtocol(protocol);
    return { server, client, asked };
  }

  test.each([
    [QSsl.SecureProtocols, 'a hint', QSsl.TlsV1_2],
    [QSsl.TlsV1_2, 'a hint', QSsl.TlsV1_2],
    [QSsl.TlsV1_3, '', QSsl.TlsV1_3],
  ])('in protocol %i they stand in for certificates', async (protocol, hint, agreed) => {
    const { server, client, asked } = pskPair(protocol, 'right');
    const { peer } = await encryptedPair(server, client);
    peer.write('hi');
    expect((await client.readExactly(2)).toString()).toBe('hi');
    expect([asked, client.sessionProtocol()]).toEqual([[`client: ${hint}`, 'server: me'], agreed]);
    expect(client.sslConfiguration().sessionTicket()).toHaveLength(0);
  });

  test.each(PROTOCOLS.flatMap((protocol) => ['wrong', ''].map((key) => [protocol, key] as const)))(
    'in protocol %i the key %j fails the handshake',
    async (protocol, key) => {
      const { server, client } = pskPair(protocol, key);
      client.connectToHostEncrypted('127.0.0.1', server.serverPort());
      expect([await client.waitForEncryptedAsync(), client.error()]).toEqual([
        false,
        QSslSocket.SslHandshakeFailedError,
      ]);
    },
  );

  test.each(PROTOCOLS)('in protocol %i the slot may wait, abort and connect anew', async (protocol) => {
    const { server, client } = pskPair(protocol, 'right');
    const connection = client.preSharedKeyAuthenticationRequired.connect(() => {
      connection.disconnect();
      client.waitForEncrypted(1);
      client.abort();
      client.connectToHostEncrypted('127.0.0.1', server.serverPort());
    });
    const { peer } = await encryptedPair(server, client);
    expect([peer.isEncrypted(), connection.isConnected()]).toEqual([true, false]);
  });

  test('a client that can be asked still takes a certificate', async () => {
    const { client, asked } = pskPair(QSsl.SecureProtocols, 'right');
    await encryptedPair(sslServer(), client);
    expect([asked, client.peerCertificate().isNull()]).toEqual([[], false]);
  });
});

describe.each(PROTOCOLS)('tickets in protocol %i', (protocol) => {
  /** Connects with these settings, and gives whether the session was resumed, and the client. */
  async function visit(port: number, settings: QSslConfiguration, peerName = '') {
    const client = sslClient(settings);
    client.sslErrors.connect(() => client.ignoreSslErrors());
    client.connectToHostEncrypted('127.0.0.1', port, peerName);
    return { isResumed: (await client.readLineAsync()).toString() === 'true\n', client };
  }

  const telling = async (cert: string, key: string) => {
    const maxVersion = protocol === QSsl.TlsV1_2 ? 'TLSv1.2' : 'TLSv1.3';
    return (await nodeServer({ cert, key, maxVersion }, (peer) => peer.write(`${String(peer.isSessionReused())}\n`)))
      .port;
  };

  async function ticketFrom(port: number): Promise<QSslConfiguration> {
    const { isResumed, client } = await visit(port, configuration());
    expect(isResumed).toBe(false);
    await eventually(() => client.sslConfiguration().sessionTicket().length > 0);
    return client.sslConfiguration();
  }

  test('a resumed session has the same chain, which is verified anew', async () => {
    const middle = makeIdentity('middle', { issuer: ca, isAuthority: true });
    const leaf = makeIdentity('leaf', { issuer: middle, altNames: LOOPBACK_NAMES });
    const port = await telling(leaf.cert + middle.cert, leaf.key);
    const settings = configuration();
    settings.setSessionTicket((await ticketFrom(port)).sessionTicket());
    const { isResumed, client } = await visit(port, settings);
    expect([isResumed, client.sslHandshakeErrors(), client.peerCertificateChain().length]).toEqual([true, [], 3]);
    settings.setCaCertificates([]);
    const doubting = await visit(port, settings, 'other.test');
    expect([doubting.isResumed, ...names(doubting.client.sslHandshakeErrors())]).toEqual([
      true,
      'HostNameMismatch',
      'SelfSignedCertificateInChain',
    ]);
  });

  test('what was waived once is not waived by a ticket', async () => {
    const port = await telling(selfSigned.cert, selfSigned.key);
    const client = sslClient(await ticketFrom(port));
    client.connectToHostEncrypted('127.0.0.1', port);
    expect(await client.waitForEncryptedAsync()).toBe(false);
    expect(
      client.sslHandshakeErrors()[0]?.equals(new QSslError(QSslError.SelfSignedCertificate, selfSigned.certificate)),
    ).toBe(true);
  });

  test("a socket's configuration resumes only for the same host and certificates", async () => {
    const port = await telling(identity.cert, identity.key);
    const settings = await ticketFrom(port);
    expect((await visit(port, settings)).isResumed).toBe(true);
    expect((await visit(port, settings, 'localhost')).isResumed).toBe(false);
    settings.setCaCertificates([ca.certificate]);
    expect((await visit(port, settings)).isResumed).toBe(false);
    settings.setSessionTicket('no ticket');
    expect((await visit(port, settings)).isResumed).toBe(false);
  });

  test.each([
    ['without', {}, true, ''],
    ['with', { cert: clientIdentity.cert, key: clientIdentity.key }, false, 'client'],
  ])('our server and a client %s a certificate', async (_kind, credentials, isResumed, name) => {
    const settings = configuration(identity);
    settings.setProtocol(protocol);
    const server = sslServer(settings);
    const open = (options: ConnectionOptions): TLSSocket =>
      own(connect({ host: '127.0.0.1', port: server.serverPort(), ca: ca.cert, ...credentials, ...options }));
    const [[session]] = await Promise.all([once(open({}), 'session') as Promise<[Buffer]>, nextPeer(server)]);
    const second = open({ session });
    const [peer] = await Promise.all([nextPeer(server), once(second, 'secureConnect')]);
    expect([second.isSessionReused(), peer.peerCertificate().subjectDisplayName()]).toEqual([isResumed, name]);
  });

  test('a new ticket is announced', async () => {
    const client = sslClient();
    client.setProtocol(protocol);
    await Promise.all([client.newSessionTicketReceived.nextEmission(), encryptedPair(sslServer(), client)]);
    expect(client.sslConfiguration().sessionTicket().length).toBeGreaterThan(0);
  });
});

describe('alerts', () => {
  test('both ends hear why a handshake fails, before the error', async () => {
    const settings = configuration(identity);
    settings.setProtocol(QSsl.TlsV1_3);
    const [server, client, log] = [sslServer(settings), sslClient(), [] as unknown[]];
    server.alertSent.connect((_socket, ...alert) => log.push(['sent', ...alert]));
    server.errorOccurred.connect(() => log.push('server fails'));
    client.alertReceived.connect((...alert) => log.push(['received', ...alert]));
    client.errorOccurred.connect(() => log.push('client fails'));
    client.setProtocol(QSsl.TlsV1_2);
    client.connectToHostEncrypted('127.0.0.1', server.serverPort());
    await closed(client);
    const alert = [QSsl.AlertLevel.Fatal, QSsl.AlertType.ProtocolVersion, 'protocol version'];
    expect(log).toEqual([['sent', ...alert], 'server fails', ['received', ...alert], 'client fails']);
  });

  test.each([0, 1])('close_notify comes after the last bytes, with a read limit of %i', async (limit) => {
    const { client, peer } = await encryptedPair();
    const log: string[] = [];
    client.alertSent.connect((_level, type) => log.push(`sent ${QSsl.AlertType[type]}`));
    peer.alertReceived.connect((_level, type) => log.push(`received ${QSsl.AlertType[type]}`));
    peer.readyRead.connect(() => log.push(peer.readAll().toString()));
    peer.errorOccurred.connect(() => log.push('error'));
    peer.setReadBufferSize(limit);
    client.write('x');
    client.flush();
    client.close();
    await closed(peer);
    expect(log).toEqual(['sent CloseNotify', 'x', 'received CloseNotify', 'error']);
  });
});

test('a connection outlives the many contexts that are made after its own', async () => {
  const { client, peer } = await encryptedPair();
  const server = listening();
  server.newConnection.connect(() => server.nextPendingConnection()?.destroy());
  for (let count = 1; count <= 70; count++) {
    const settings = configuration();
    settings.setCiphers('AES128-SHA:'.repeat(count));
    const other = sslClient(settings);
    other.connectToHostEncrypted('127.0.0.1', server.serverPort());
    await other.modeChanged.nextEmission();
    other.abort();
  }
  client.write('still here');
  expect((await peer.readExactly(10)).toString()).toBe('still here');
});
