import { QSslError, QSslSocket, type QSslConfiguration } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually, passes } from '../support/events.js';
import { certificates, configuration, LOOPBACK_NAMES, makeIdentity, type Identity } from './certificates.js';
import { FAULT_NAMES, judge, makeChain } from './chains.js';
import { NAMES } from './names.js';
import {
  closed,
  CLOSING,
  encryptedPair,
  logSslSignals,
  names,
  nextPeer,
  nodeServer,
  sslClient,
  sslServer,
} from './sockets.js';

const { ca, server: good, client: clientIdentity, wrongName, selfSigned } = certificates();
const altNames = LOOPBACK_NAMES;
const doublyBad = makeIdentity('doubly bad', { altNames: 'DNS:other.test' });

/** Whether `client` accepts a server with this chain, and the faults that it finds. */
async function verdict(chain: Identity[], client = sslClient(), peerName = '') {
  client.connectToHostEncrypted('127.0.0.1', sslServer(configuration(...chain)).serverPort(), peerName);
  return [await client.waitForEncryptedAsync(), ...names(client.sslHandshakeErrors())];
}

describe('chains', () => {
  test('an intermediate leads to the root', async () => {
    const middle = makeIdentity('middle', { issuer: ca, isAuthority: true });
    const leaf = makeIdentity('leaf', { issuer: middle, altNames });
    const client = sslClient();
    expect(await verdict([leaf, middle], client)).toEqual([true]);
    expect(client.peerCertificateChain().map((each) => each.subjectDisplayName())).toEqual([
      'leaf',
      'middle',
      'Test CA',
    ]);
    expect((await verdict([leaf]))[0]).toBe(false);
  });

  test('a private authority is not trusted by default', async () => {
    const client = new QSslSocket(sslClient());
    expect(await verdict([good, ca], client)).toEqual([false, 'SelfSignedCertificateInChain']);
  });

  test('a list that waives one fault of two lets no chain in', async () => {
    const { server, port } = await nodeServer();
    for (const other of FAULT_NAMES.filter((name) => name !== 'leaf expired')) {
      const chain = makeChain('leaf expired', other);
      server.setSecureContext(chain.serverOptions);
      const waived = [new QSslError(QSslError.CertificateExpired, chain.sent[0]?.certificate)];
      expect((await judge(chain, port, waived)).isAccepted, other).toBe(false);
    }
  });

  test('a chain that is too deep is refused', async () => {
    const chain = makeChain('too deep');
    const { port } = await nodeServer(chain.serverOptions);
    expect((await judge(chain, port)).isAccepted).toBe(false);
    expect((await judge({ ...chain, verifyDepth: 2 }, port)).isAccepted).toBe(true);
  });

  test('waiving an untrusted root does not admit a certificate that only bears its name as issuer', async () => {
    const [root, namesake] = [makeIdentity('root', { isAuthority: true }), makeIdentity('root', { isAuthority: true })];
    for (const issuer of [root, namesake]) {
      const client = sslClient();
      client.ignoreSslErrors([new QSslError(QSslError.SelfSignedCertificateInChain, root.certificate)]);
      const leaf = makeIdentity('leaf', { issuer, altNames });
      expect((await verdict([leaf, root], client))[0]).toBe(issuer === root);
    }
  });
});

describe('names', () => {
  test.each(NAMES)('%j against %j and %j: %s', async (name, commonName, altNames, matches) => {
    const identity = makeIdentity(commonName, { issuer: ca, altNames });
    expect(await verdict([identity], sslClient(), name)).toEqual(matches ? [true] : [false, 'HostNameMismatch']);
  });

  test('peerVerifyName replaces the host', async () => {
    const client = sslClient();
    client.setPeerVerifyName('other.test');
    expect(await verdict([wrongName], client)).toEqual([true]);
  });
});

describe('waiving', () => {
  test("a refusal has Qt's signals, and no byte moves", async () => {
    const server = sslServer(configuration(doublyBad));
    const peers: QSslSocket[] = [];
    server.startedEncryptionHandshake.connect((socket) => peers.push(socket) && socket.write('greeting'));
    const client = sslClient();
    client.connectToHostEncrypted('127.0.0.1', server.serverPort());
    const log = logSslSignals(client);
    client.write('secret');
    await closed(client);
    expect(log.slice(log.indexOf('connected') + 1)).toEqual([
      'peerVerifyError(SelfSignedCertificate)',
      'peerVerifyError(HostNameMismatch)',
      'sslErrors(HostNameMismatch,SelfSignedCertificate)',
      'errorOccurred(SslHandshakeFailedError)',
      ...CLOSING,
    ]);
    await Promise.all(peers.map(closed));
    expect([client, ...peers].map((socket) => socket.bytesAvailable())).toEqual([0, 0]);
  });

  test('waiving a chain error does not hide a wrong name', async () => {
    const client = sslClient();
    const listed = [new QSslError(QSslError.SelfSignedCertificate, doublyBad.certificate)];
    client.ignoreSslErrors(listed);
    expect(await verdict([doublyBad], client)).toEqual([false, 'HostNameMismatch', 'SelfSignedCertificate']);
    expect(client.errorString()).toContain('host name');
    client.ignoreSslErrors([...listed, new QSslError(QSslError.HostNameMismatch, doublyBad.certificate)]);
    expect((await verdict([doublyBad], client))[0]).toBe(true);
  });

  test('a list waives nothing for another certificate, nor does an empty one', async () => {
    for (const list of [[new QSslError(QSslError.SelfSignedCertificate, doublyBad.certificate)], []]) {
      const client = sslClient();
      client.ignoreSslErrors(list);
      expect(await verdict([selfSigned], client)).toEqual([false, 'SelfSignedCertificate']);
    }
  });

  test.each(['before', 'connected', 'sslErrors'] as const)(
    'without a list it holds for one handshake: %s',
    async (when) => {
      const client = sslClient();
      if (when === 'before') client.ignoreSslErrors();
      const connection = when === 'before' ? null : client[when].connect(() => client.ignoreSslErrors());
      expect(await verdict([selfSigned], client)).toEqual([true, 'SelfSignedCertificate']);
      connection?.disconnect();
      client.abort();
      expect((await verdict([selfSigned], client))[0]).toBe(false);
    },
  );

  test.each([true, false])('a pause holds bytes both ways until resume; waived: %s', async (isWaived) => {
    const server = sslServer(configuration(selfSigned));
    const client = sslClient();
    client.setPauseMode(QSslSocket.PauseOnSslErrors);
    client.connectToHostEncrypted('127.0.0.1', server.serverPort());
    client.write('secret');
    const [[errors], peer] = await Promise.all([client.sslErrors.nextEmission(), nextPeer(server)]);
    peer.write('greeting');
    await peer.drained();
    client.flush();
    await passes(20);
    expect([client.isEncrypted(), client.bytesAvailable(), peer.bytesAvailable()]).toEqual([false, 0, 0]);
    if (isWaived) client.ignoreSslErrors(errors);
    const log = logSslSignals(client);
    client.resume();
    expect(log).toEqual([]);
    await eventually(() =>
      isWaived ? client.bytesAvailable() * peer.bytesAvailable() > 0 : peer.socketDescriptor() < 0,
    );
    expect([client.readAll().toString(), peer.readAll().toString()]).toEqual(
      isWaived ? ['greeting', 'secret'] : ['', ''],
    );
  });

  test('resume may be called in the slot itself', async () => {
    const client = sslClient();
    client.setPauseMode(QSslSocket.PauseOnSslErrors);
    client.sslErrors.connect(() => client.resume());
    expect(await verdict([selfSigned], client)).toEqual([false, 'SelfSignedCertificate']);
  });

  test('a pause ends when the peer gives up', async () => {
    const [server, client] = [sslServer(configuration(selfSigned)), sslClient(configuration(clientIdentity))];
    client.setPauseMode(QSslSocket.PauseOnSslErrors);
    client.sslErrors.connect(() => server.close());
    client.connectToHostEncrypted('127.0.0.1', server.serverPort());
    expect([await client.waitForEncryptedAsync(), client.error()]).toEqual([false, QSslSocket.RemoteHostClosedError]);
  });

  test('destroying the socket in sslErrors ends it quietly', async () => {
    const client = sslClient();
    client.sslErrors.connect(() => client.destroy());
    expect((await verdict([selfSigned], client))[0]).toBe(false);
    expect(client.error()).toBe(QSslSocket.UnknownSocketError);
  });

  test.each([
    [QSslSocket.QueryPeer, ['HostNameMismatch', 'SelfSignedCertificate']],
    [QSslSocket.VerifyNone, ['HostNameMismatch']],
  ])('verify mode %i reports as Qt does and goes on', async (mode, errors) => {
    const client = sslClient();
    client.setPeerVerifyMode(mode);
    expect(await verdict([doublyBad], client)).toEqual([true, ...errors]);
  });
});

describe('client certificates', () => {
  function demanding(mode = QSslSocket.VerifyPeer): QSslConfiguration {
    const settings = configuration(good);
    settings.setPeerVerifyMode(mode);
    return settings;
  }

  test.each([
    [QSslSocket.VerifyPeer, clientIdentity, 'client'],
    [QSslSocket.AutoVerifyPeer, selfSigned, 'self-signed'],
    [QSslSocket.VerifyNone, clientIdentity, ''],
  ])('verify mode %i accepts and shows what it should', async (mode, identity, name) => {
    const client = sslClient();
    client.setLocalCertificate(identity.certPath);
    client.setPrivateKey(identity.keyPath);
    const { peer } = await encryptedPair(sslServer(demanding(mode)), client);
    expect(peer.peerCertificate().subjectDisplayName()).toBe(name);
  });

  test.each(['at once', 'after a pause', 'by closing'])('a server that is refused %s never gets ours', async (how) => {
    const { server, port } = await nodeServer({
      cert: selfSigned.cert,
      key: selfSigned.key,
      requestCert: true,
      rejectUnauthorized: false,
    });
    const outcome = new Promise((resolve) => {
      server.on('secureConnection', () => resolve('the certificate'));
      server.on('tlsClientError', () => resolve('nothing'));
    });
    const client = sslClient(configuration(clientIdentity));
    if (how !== 'at once') client.setPauseMode(QSslSocket.PauseOnSslErrors);
    client.connectToHostEncrypted('127.0.0.1', port);
    await client.sslErrors.nextEmission();
    client.flush();
    await passes();
    if (how === 'by closing') client.close();
    else client.resume();
    expect(await outcome).toBe('nothing');
  });

  test.each([
    ['NoPeerCertificate', []],
    ['SelfSignedCertificate', [selfSigned]],
  ])('VerifyPeer refuses for %s, unless the slot waives it', async (fault, chain) => {
    const server = sslServer(demanding());
    const client = sslClient(configuration(...chain));
    client.connectToHostEncrypted('127.0.0.1', server.serverPort());
    client.write('let me in');
    const [[, errors], [socket, error]] = await Promise.all([
      server.sslErrors.nextEmission(),
      server.errorOccurred.nextEmission(),
    ]);
    expect([names(errors), error, socket.bytesAvailable()]).toEqual([[fault], QSslSocket.SslHandshakeFailedError, 0]);
    expect(server.hasPendingConnections()).toBe(false);
    await closed(client);
    server.sslErrors.connect((peer) => peer.ignoreSslErrors());
    expect((await encryptedPair(server, client)).peer.isEncrypted()).toBe(true);
  });
});
