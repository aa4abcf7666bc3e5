import { createPrivateKey, createPublicKey, X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { QSsl, QSslCertificate, QSslCipher, QSslConfiguration, QSslError, QSslKey, QSslSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { warnings } from '../support/scope.js';
import { certificates, configuration, scratchPath } from './certificates.js';

const { ca, server } = certificates();

describe('QSslCertificate', () => {
  test('tells its names, dates and key', () => {
    const { certificate } = server;
    expect(certificate.subjectInfo(QSslCertificate.CommonName)).toEqual(['server']);
    expect(certificate.issuerInfo('O')).toEqual(['qtnet tests']);
    expect([certificate.subjectDisplayName(), certificate.issuerDisplayName()]).toEqual(['server', 'Test CA']);
    expect([...certificate.subjectAlternativeNames()]).toEqual([
      [QSsl.DnsEntry, ['localhost']],
      [QSsl.IpAddressEntry, ['127.0.0.1', '::1']],
    ]);
    expect(certificate.serialNumber()).toBe('02');
    expect([certificate.isSelfSigned(), ca.certificate.isSelfSigned()]).toEqual([false, true]);
    const lifetime = certificate.expiryDate().toMSecsSinceEpoch() - certificate.effectiveDate().toMSecsSinceEpoch();
    expect(Math.round(lifetime / 3_600_000)).toBe(48);
    expect(certificate.publicKey().toDer()).toEqual(
      createPublicKey(server.key).export({ format: 'der', type: 'spki' }),
    );
    const fingerprint = new X509Certificate(server.cert).fingerprint256;
    expect(certificate.digest('sha256').toString('hex')).toBe(fingerprint.replaceAll(':', '').toLowerCase());
  });

  test('reads and writes PEM and DER, one or many', () => {
    const der = new X509Certificate(server.cert).raw;
    expect(server.certificate.toDer()).toEqual(der);
    expect(new QSslCertificate(der, QSsl.Der).toPem().toString()).toBe(server.cert);
    const fromDer = QSslCertificate.fromData(Buffer.concat([der, ca.certificate.toDer()]), QSsl.Der);
    for (const list of [fromDer, QSslCertificate.fromData(server.cert + server.key + ca.cert)]) {
      expect(list.map((each) => each.subjectDisplayName())).toEqual(['server', 'Test CA']);
    }
  });

  test('is null for what is no certificate, and a missing file warns', () => {
    expect(new QSslCertificate('junk').isNull()).toBe(true);
    expect(new QSslCertificate('junk', QSsl.Der).subjectInfo('CN')).toEqual([]);
    expect(QSslCertificate.fromPath(scratchPath('missing.pem'))).toEqual([]);
    expect(warnings).toEqual([expect.stringMatching(/missing\.pem.*ENOENT/)]);
  });
});

test.each<[string, (pem: string) => string | Buffer]>([
  ['CRLF', (pem) => pem.replaceAll('\n', '\r\n')],
  ['a byte-order mark', (pem) => `\ufeff${pem}`],
  ['UTF-16', (pem) => Buffer.from(`\ufeff${pem}`, 'utf16le')],
  ['indentation', (pem) => pem.replace(/^/gm, '    ')],
])('PEM saved with %s is read', (_name, save) => {
  expect(new QSslCertificate(save(server.cert)).equals(server.certificate)).toBe(true);
  expect(new QSslKey(save(server.key)).equals(server.privateKey)).toBe(true);
});

test('DER that is read as PEM brings a warning with the remedy', () => {
  const path = scratchPath('server.cer');
  writeFileSync(path, server.certificate.toDer());
  expect([QSslCertificate.fromPath(path), new QSslKey(server.privateKey.toDer()).isNull()]).toEqual([[], true]);
  expect(warnings).toEqual([expect.stringContaining('QSsl.Der'), expect.stringContaining('QSsl.Der')]);
});

test('PEM text may stand for a path', () => {
  const [socket, settings] = [new QSslSocket(), configuration()];
  socket.setPrivateKey(server.key);
  socket.setLocalCertificate(server.key + server.cert);
  expect([socket.privateKey().equals(server.privateKey), socket.localCertificate().equals(server.certificate)]).toEqual(
    [true, true],
  );
  expect([settings.addCaCertificates(server.cert), warnings]).toEqual([true, []]);
});

describe('QSslCipher', () => {
  test('is known by its name', () => {
    const cipher = new QSslCipher('ECDHE-RSA-AES128-GCM-SHA256');
    expect([cipher.usedBits(), cipher.protocolString(), inspect(cipher)]).toEqual([
      128,
      'TLSv1.2',
      `QSslCipher(${cipher.name()})`,
    ]);
    expect(QSslConfiguration.supportedCiphers().filter((each) => each.equals(cipher))).toHaveLength(1);
    const nulls = [new QSslCipher(), new QSslCipher('HIGH'), new QSslCipher(cipher.name(), QSsl.TlsV1_3)];
    expect(nulls.map((each) => each.isNull())).toEqual([true, true, true]);
  });

  test('an unknown one is left out of a list, but never leaves the list empty', () => {
    const settings = new QSslConfiguration();
    expect(settings.ciphers()[0]?.name()).toBe('TLS_AES_256_GCM_SHA384');
    expect(settings.ciphers().filter((each) => each.isNull())).toEqual([]);
    settings.setCiphers('NO-SUCH:AES128-SHA');
    expect(() => settings.setCiphers('NO-SUCH')).toThrow(RangeError);
    expect([settings.ciphers().map((each) => each.name()), warnings]).toEqual([
      ['AES128-SHA'],
      [expect.stringContaining('NO-SUCH')],
    ]);
  });
});

describe('QSslKey', () => {
  test('reads PEM and DER, and finds its own algorithm', () => {
    const key = new QSslKey(createPrivateKey(server.key).export({ format: 'der', type: 'sec1' }), QSsl.Rsa, QSsl.Der);
    expect([key.algorithm(), key.length(), key.type()]).toEqual([QSsl.Ec, 256, QSsl.PrivateKey]);
    expect(new QSslKey(key.toDer(), QSsl.Ec, QSsl.Der).equals(server.privateKey)).toBe(true);
    expect(key.equals(ca.privateKey)).toBe(false);
    expect(inspect(key)).toBe('QSslKey(PrivateKey, Ec)');
  });

  test('is null without the right pass phrase', () => {
    const pem = server.privateKey.toPem('secret');
    const open = (phrase: string) => new QSslKey(pem, QSsl.Ec, QSsl.Pem, QSsl.PrivateKey, phrase);
    expect(['secret', 'wrong', ''].map((phrase) => open(phrase).isNull())).toEqual([false, true, true]);
  });
});

test('errors are equal only for the same fault of the same certificate', () => {
  const error = new QSslError(QSslError.CertificateExpired, server.certificate);
  expect(error.equals(new QSslError(QSslError.CertificateExpired, new QSslCertificate(server.cert)))).toBe(true);
  expect(error.equals(new QSslError(QSslError.CertificateExpired))).toBe(false);
  expect(error.equals(new QSslError(QSslError.HostNameMismatch, server.certificate))).toBe(false);
});

describe('QSslConfiguration', () => {
  test('a copy is independent', () => {
    const original = configuration(server);
    new QSslConfiguration(original).setCaCertificates([]);
    expect(original.equals(configuration(server))).toBe(true);
  });

  test("adding an authority keeps the system's, and setting them does not", () => {
    const settings = QSslConfiguration.defaultConfiguration();
    expect(settings.addCaCertificates(ca.certPath)).toBe(true);
    expect(settings.caCertificates()).toHaveLength(QSslConfiguration.systemCaCertificates().length + 1);
    settings.setCaCertificates([]);
    expect(settings.caCertificates()).toEqual([]);
  });

  test.each<(settings: QSslConfiguration) => unknown>([
    (settings) => settings.addCaCertificate(server.certificate),
    (settings) => settings.setLocalCertificate(ca.certificate),
    (settings) => settings.setPrivateKey(ca.privateKey),
    (settings) => settings.setProtocol(QSsl.TlsV1_3),
    (settings) => settings.setCiphers('AES128-SHA'),
    (settings) => settings.setPeerVerifyMode(QSslSocket.VerifyNone),
    (settings) => settings.setPeerVerifyDepth(1),
    (settings) => settings.setAllowedNextProtocols(['a']),
    (settings) => settings.setPreSharedKeyIdentityHint('a'),
    (settings) => settings.setSessionTicket('a'),
  ])('each setting counts for equals: %s', (change) => {
    const [one, other] = [configuration(server), configuration(server)];
    change(one);
    expect(one.equals(other)).toBe(false);
    change(other);
    expect(one.equals(other)).toBe(true);
  });

  test('refuses arguments of the wrong kind', () => {
    const settings = new QSslConfiguration();
    expect(() => settings.setLocalCertificate(server.cert as never)).toThrow(TypeError);
    expect(() => settings.setPrivateKey(server.certificate.publicKey())).toThrow(TypeError);
    expect(() => settings.setProtocol(QSsl.UnknownProtocol)).toThrow(RangeError);
    expect(() => settings.setAllowedNextProtocols([''])).toThrow(RangeError);
    expect(() => settings.setPeerVerifyDepth(-1)).toThrow(RangeError);
    expect(() => settings.setPreSharedKeyIdentityHint('a\0b')).toThrow(RangeError);
  });
});
