import { QSslSocket } from 'qtnet';
import { expect, test } from 'vitest';
import { start } from '../support/processes.js';
import { certificates, configuration } from './certificates.js';
import { closed, nextPeer, sslClient, sslServer } from './sockets.js';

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

test.each(['-tls1_2', '-tls1_3'])('s_server %s verifies us, exchanges lines and sees close_notify', async (version) => {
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
  expect([client.nextNegotiatedProtocol(), client.sessionCipher()]).toEqual(['b', expect.stringMatching(/GCM|CHACHA/)]);
  client.disconnectFromHost();
  const { stdout, stderr } = await child.finished;
  expect(stdout).toMatch(/^DONE$/m);
  expect(stderr).not.toContain('unexpected eof');
});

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

test.each(['-tls1_2', '-tls1_3'])('s_client %s verifies us, exchanges lines and sees close_notify', async (version) => {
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
});
