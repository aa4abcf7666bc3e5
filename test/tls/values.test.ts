import { inspect } from 'node:util';
import { QSsl, QSslCertificate, QSslConfiguration, QSslError, QSslKey } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { warnings } from '../support/scope.js';
import { certificates, configuration, openssl, scratchPath } from './certificates.js';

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
    expect(certificate.publicKey().toPem()).toEqual(openssl('pkey', '-in', server.keyPath, '-pubout'));
    const fingerprint = openssl('x509', '-in', server.certPath, '-noout', '-fingerprint', '-sha256').toString();
    expect(fingerprint.replaceAll(':', '').toLowerCase()).toContain(certificate.digest('sha256').toString('hex'));
  });

  test('reads and writes PEM and DER, one or many', () => {
    const der = openssl('x509', '-in', server.certPath, '-outform', 'DER');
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
    expect(QSslCertificate.fromPath(scratchPath('missing'))).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining('ENOENT')]);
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

describe('QSslKey', () => {
  test('reads PEM and DER, and finds its own algorithm', () => {
    const key = new QSslKey(openssl('ec', '-in', server.keyPath, '-outform', 'DER'), QSsl.Rsa, QSsl.Der);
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
    expect(original.toTlsOptions()).toMatchObject({ ca: [ca.cert], cert: server.cert, rejectUnauthorized: true });
  });

  test("adding an authority keeps the system's, and setting them does not", () => {
    const settings = QSslConfiguration.defaultConfiguration();
    expect(settings.toTlsOptions().ca).toBeUndefined();
    expect(settings.addCaCertificates(ca.certPath)).toBe(true);
    expect(settings.caCertificates()).toHaveLength(QSslConfiguration.systemCaCertificates().length + 1);
    settings.setCaCertificates([]);
    expect(settings.toTlsOptions().ca).toEqual([]);
  });

  test('refuses arguments of the wrong kind', () => {
    const settings = new QSslConfiguration();
    expect(() => settings.setLocalCertificate(server.cert as never)).toThrow(TypeError);
    expect(() => settings.setPrivateKey(server.certificate.publicKey())).toThrow(TypeError);
    expect(() => settings.setProtocol(QSsl.UnknownProtocol)).toThrow(RangeError);
    expect(() => settings.setAllowedNextProtocols([''])).toThrow(RangeError);
  });
});
