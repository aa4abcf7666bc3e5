import { expect, test } from 'vitest';
import { runNode, start } from '../support/processes.js';
import { certificates } from './certificates.js';
import { nodeServer } from './sockets.js';

const { ca, selfSigned } = certificates();

test.each<[string, Record<string, string>, boolean]>([
  ['NODE_EXTRA_CA_CERTS', { NODE_EXTRA_CA_CERTS: ca.certPath }, true],
  ['--use-openssl-ca', { SSL_CERT_FILE: ca.certPath, NODE_OPTIONS: '--use-openssl-ca' }, true],
  ['SSL_CERT_FILE alone', { SSL_CERT_FILE: ca.certPath, NODE_OPTIONS: '--use-bundled-ca' }, false],
])('adding an authority changes nothing of what Node trusts with %s', async (_name, env, isTrusted) => {
  const { port } = await nodeServer();
  const child = start(process.execPath, ['test/tls/fixtures/adding-trust.js', String(port), selfSigned.certPath], env);
  expect((await child.finished).stdout).toBe(`${String(isTrusted)} `.repeat(4));
});

test("reading a certificate's name first leaves node:tls whole", async () => {
  expect(await runNode('test/tls/fixtures/name-first.js', [ca.certPath])).toBe('Test CA function\n');
});
