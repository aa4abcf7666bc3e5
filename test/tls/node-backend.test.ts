import { QSslCertificate, QSslConfiguration, QSslError, QSslSocket } from 'qtnet';
import { beforeEach, describe, expect, test } from 'vitest';
import { runNode } from '../support/processes.js';
import { warnings } from '../support/scope.js';
import { certificates } from './certificates.js';
import { describeError, FAULT_NAMES, FAULTS, judge, makeChain } from './chains.js';
import { nodeServer, sslClient, sslServer, useBackend } from './sockets.js';

beforeEach(() => useBackend('node'));

describe('what holds on both back ends', async () => {
  await import('./values.test.js');
  await import('./qsslsocket.test.js');
  await import('./qsslserver.test.js');
  await import('./verification.test.js');
  await import('./lifetimes.test.js');
  await import('./proxy.test.js');
});

test('a back end is chosen by its name', async () => {
  expect([QSslSocket.availableBackends(), QSslSocket.activeBackend()]).toEqual([['openssl', 'node'], 'node']);
  expect([QSslSocket.setActiveBackend('schannel'), QSslSocket.activeBackend()]).toEqual([false, 'node']);
  expect(warnings).toEqual([expect.stringContaining('openssl, node')]);
  useBackend('openssl');
  expect(QSslSocket.sslLibraryVersionString()).toContain(`OpenSSL ${process.versions.openssl}`);
  expect(await runNode('test/tls/fixtures/without-openssl.js')).toBe('node\n');
});

test.each(['Connected', 'Encrypted', 'ReadyRead', 'BytesWritten', 'Disconnected'] as const)(
  'waitFor%s throws and names its twin',
  async (what) => {
    const wait = `waitFor${what}` as const;
    const client = sslClient();
    client.connectToHostEncrypted('127.0.0.1', sslServer().serverPort());
    expect(() => client[wait](1)).toThrow(`${wait}Async`);
    expect(await client.waitForEncryptedAsync()).toBe(true);
    expect(() => client[wait](1)).toThrow(`${wait}Async`);
  },
);

test('the true faults, all waived, let a chain in only where no other can hide', async () => {
  const { server, port } = await nodeServer();
  const accepted = [];
  for (const fault of FAULT_NAMES) {
    const chain = makeChain(fault);
    server.setSecureContext(chain.serverOptions);
    useBackend('openssl');
    const truth = await judge(chain, port);
    useBackend('node');
    const { isAccepted, errors } = await judge(chain, port, truth.errors);
    if (isAccepted) accepted.push(fault);
    const attributed = errors.filter((error) => !error.certificate().isNull());
    expect(FAULTS[fault], fault).toEqual(expect.arrayContaining(attributed.map(describeError)));
  }
  expect(accepted).toEqual(['leaf for another name', 'leaf self-signed', 'issuer missing', 'root untrusted']);
});

test('what it cannot do is an error that says so', () => {
  const errors = QSslCertificate.verify([certificates().server.certificate]);
  expect(errors.map((error) => [error.error(), error.errorString()])).toEqual([
    [QSslError.UnspecifiedError, expect.stringContaining('"node" back end')],
  ]);
  expect(QSslCertificate.importPkcs12(Buffer.alloc(1), {})).toBe(false);
  expect(warnings).toEqual([expect.stringContaining('"node" back end')]);
  expect(QSslConfiguration.supportedCiphers().filter((cipher) => cipher.name().includes('PSK'))).toEqual([]);
});
