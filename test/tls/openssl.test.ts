// What needs the openssl command.
import { QBuffer, QSslCertificate, QSslCipher, QSslSocket, type Pkcs12Contents } from 'qtnet';
import { beforeEach, describe, expect, test } from 'vitest';
import { runNode, start } from '../support/processes.js';
import { warnings } from '../support/scope.js';
import { certificates, configuration, openssl } from './certificates.js';
import { closed, nextPeer, sslClient, sslServer, useBackend } from './sockets.js';

const { ca, server: identity, client: clientIdentity, wrongName } = certificates();

async function startServer(...options: string[]) {
  const child = start('openssl', [
    ...['s_server', '-accept', '127.0.0.1:0', '-naccept', '1', '-cert', identity.certPath, '-key', identity.keyPath],
    ...options,
  ]);
  for (;;) {
    const port = /^ACCEPT .*:(\d+)$/.exec(await child.line())?.[1];
    if (port) return { child, port: Number(port) };
  }
}

describe.each(['openssl', 'node'])('on the back end %s', (backend) => {
  beforeEach(() => useBackend(backend));

  test.each(['-tls1_2', '-tls1_3'])(
    's_server %s verifies us, exchanges lines and sees close_notify',
    async (version) => {
      const { child, port } = await startServer(
        version,
        '-Verify',
        '2',
        '-verify_return_error',
        '-CAfile',
        ca.certPath,
        '-alpn',
        'b',
      );
      const settings = configuration(clientIdentity);
      settings.setAllowedNextProtocols(['a', 'b']);
      const client = sslClient(settings);
      client.connectToHostEncrypted('127.0.0.1', port);
      client.write('from qtnet\n');
      while ((await child.line()) !== 'from qtnet');
      child.process.stdin.write('from openssl\n');
      expect((await client.readLineAsync()).toString()).toBe('from openssl\n');
      expect([client.nextNegotiatedProtocol(), client.sessionCipher()]).toEqual([
        'b',
        expect.stringMatching(/GCM|CHACHA/),
      ]);
      client.disconnectFromHost();
      const { stdout, stderr } = await child.finished;
      expect(stdout).toMatch(/^DONE$/m);
      expect(stderr).not.toContain('unexpected eof');
    },
  );

  test.each([
    ['other.test', 'wrong name', true],
    ['127.0.0.1', 'server', false],
  ])('for %s SNI brings the certificate of %s', async (peerName, subject, isSent) => {
    const { child, port } = await startServer(
      '-servername',
      'other.test',
      '-cert2',
      wrongName.certPath,
      '-key2',
      wrongName.keyPath,
    );
    const client = sslClient();
    client.connectToHostEncrypted('127.0.0.1', port, peerName);
    expect(await client.waitForEncryptedAsync()).toBe(true);
    expect(client.peerCertificate().subjectDisplayName()).toBe(subject);
    client.disconnectFromHost();
    expect((await child.finished).stdout.includes('Hostname in TLS extension')).toBe(isSent);
  });

  test.each(['-tls1_2', '-tls1_3'])(
    's_client %s verifies us, exchanges lines and sees close_notify',
    async (version) => {
      const settings = configuration(identity);
      settings.setPeerVerifyMode(QSslSocket.VerifyPeer);
      const server = sslServer(settings);
      const child = start('openssl', [
        ...['s_client', version, '-quiet', '-connect', `127.0.0.1:${server.serverPort()}`],
        ...['-CAfile', ca.certPath, '-verify_return_error', '-verify_ip', '127.0.0.1'],
        ...['-cert', clientIdentity.certPath, '-key', clientIdentity.keyPath],
      ]);
      child.process.stdin.write('from openssl\n');
      const peer = await nextPeer(server);
      expect((await peer.readLineAsync()).toString()).toBe('from openssl\n');
      expect(peer.peerCertificate().equals(clientIdentity.certificate)).toBe(true);
      peer.write('from qtnet\n');
      peer.disconnectFromHost();
      await closed(peer);
      const { code, stdout, stderr } = await child.finished;
      expect([code, stdout]).toEqual([0, 'from qtnet\n']);
      expect(stderr).not.toContain('unexpected eof');
    },
  );

  test('each cipher has the facts that the command lists', () => {
    const lines = openssl('ciphers', '-v', 'ALL:@SECLEVEL=0').toString().trim().split('\n');
    const known = lines.filter((line) => !new QSslCipher(line.split(' ')[0]).isNull());
    expect(known.length).toBeGreaterThan(20);
    for (const line of known) {
      const [, name, version, bits] = /^(\S+) +(\S+).*Enc=\S+\((\d+)\)/.exec(line) ?? [];
      const cipher = new QSslCipher(name);
      // From OpenSSL 3.2 on, a short tag counts as 64 bits.
      if (!/CCM_?8/.test(line)) expect(cipher.usedBits(), name).toBe(Number(bits));
      expect(cipher.protocolString().replace('v1.0', 'v1'), name).toBe(version?.replace('v1.0', 'v1'));
    }
  });
});

describe('PKCS #12', () => {
  const bundle = (...options: string[]) =>
    openssl(
      'pkcs12',
      '-export',
      '-in',
      identity.certPath,
      '-inkey',
      identity.keyPath,
      '-certfile',
      ca.certPath,
      ...options,
    );

  test.each(['', 'größe'])('a bundle with the pass phrase %j gives its key and certificates', (phrase) => {
    const device = new QBuffer(bundle('-passout', `pass:${phrase}`));
    device.open(QBuffer.ReadOnly);
    const contents: Pkcs12Contents = {};
    expect(QSslCertificate.importPkcs12(device, contents, phrase)).toBe(true);
    expect([contents.key?.equals(identity.privateKey), contents.certificate?.equals(identity.certificate)]).toEqual([
      true,
      true,
    ]);
    expect(contents.caCertificates?.map((each) => each.subjectDisplayName())).toEqual(['Test CA']);
  });

  test('one that cannot be opened changes nothing, and the warning says why', () => {
    const [contents, whole] = [{}, bundle('-passout', 'pass:right')];
    const attempts = [whole, whole.subarray(0, 100), bundle('-legacy', '-passout', 'pass:hunter2')];
    expect(attempts.map((bytes) => QSslCertificate.importPkcs12(bytes, contents, 'hunter2'))).toEqual([
      false,
      false,
      false,
    ]);
    expect(contents).toEqual({});
    expect(warnings).toEqual(
      ['pass phrase is wrong', 'cannot be opened', 'legacy-provider'].map((text): unknown =>
        expect.stringContaining(text),
      ),
    );
    expect(warnings.join()).not.toContain('hunter2');
  });
});

test('the example runs', async () => {
  const expected = 'encrypted with server\necho: hello\n';
  expect(await runNode('examples/tls.ts', [identity.certPath, identity.keyPath, ca.certPath])).toBe(expected);
  expect(await runNode('examples/tls.ts')).toBe(expected.replace('server', 'localhost'));
});
