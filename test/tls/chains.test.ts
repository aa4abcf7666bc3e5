// test/qt/tls.test.ts holds these chains, and their pairs, to a running Qt.
import { QSslCertificate, QSslConfiguration, QSslError, QSslSocket } from 'qtnet';
import { expect, test } from 'vitest';
import { defer } from '../support/scope.js';
import { certificates, configuration, makeIdentity } from './certificates.js';
import { describeError, FAULTS, judge, makeChain } from './chains.js';
import { encryptedPair, nodeServer, sslClient, sslServer } from './sockets.js';
import { Extensions } from './x509.js';

test.each(Object.entries(FAULTS))(
  '%s: its errors are reported, and each must be waived',
  async (fault, [, ...expected]) => {
    const chain = makeChain(fault);
    const { port } = await nodeServer(chain.serverOptions);
    const { isAccepted, errors } = await judge(chain, port);
    expect([isAccepted, ...errors.map(describeError)]).toEqual([false, ...expected]);
    expect((await judge(chain, port, errors)).isAccepted).toBe(true);
    const ofAnother = errors.map((error) => new QSslError(error.error(), certificates().ca.certificate));
    for (const waived of [errors.slice(1), ofAnother])
      expect((await judge(chain, port, waived)).isAccepted).toBe(false);
  },
);

test('a fault that Qt has no name for is told in words', async () => {
  const chain = makeChain('leaf with unknown extension');
  const { errors } = await judge(chain, (await nodeServer(chain.serverOptions)).port);
  expect(errors[0]?.errorString()).toBe('The certificate was refused: unhandled critical extension');
});

test("a server hears of each fault of a client's chain", async () => {
  const issuer = makeIdentity('issuer', { issuer: certificates().ca, isAuthority: true, isExpired: true });
  const leaf = makeIdentity('leaf', { issuer, extensions: [Extensions.onlyForSigningCrls] });
  const { peer } = await encryptedPair(sslServer(), sslClient(configuration(leaf, issuer)));
  expect(peer.peerVerifyMode()).toBe(QSslSocket.AutoVerifyPeer);
  expect(peer.sslHandshakeErrors().map(describeError)).toEqual(['InvalidPurpose leaf', 'CertificateExpired issuer']);
});

test('verify judges a chain without a connection', () => {
  defer(() => QSslConfiguration.setDefaultConfiguration(new QSslConfiguration()));
  const verify = (name: string, ...faults: string[]) => {
    const { sent, trusted } = makeChain(...faults);
    const settings = new QSslConfiguration();
    settings.setCaCertificates([trusted.certificate]);
    QSslConfiguration.setDefaultConfiguration(settings);
    return QSslCertificate.verify(
      sent.map(({ certificate }) => certificate),
      name,
    ).map(describeError);
  };
  expect([verify(''), verify('localhost')]).toEqual([[], []]);
  expect(verify('other.test', 'issuer expired')).toEqual(['HostNameMismatch leaf', 'CertificateExpired lower']);
  expect(QSslCertificate.verify([]).map(describeError)).toEqual(['UnspecifiedError']);
});
