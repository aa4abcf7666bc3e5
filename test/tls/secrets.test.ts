// A secret in the wrong place must not reach a warning, an exception or a printout.
import { inspect } from 'node:util';
import {
  QSsl,
  QSslCertificate,
  QSslCipher,
  QSslConfiguration,
  QSslKey,
  QSslPreSharedKeyAuthenticator,
  QSslServer,
  QSslSocket,
  QTcpSocket,
} from 'qtnet';
import { expect, test } from 'vitest';
import { own, warnings } from '../support/scope.js';
import { certificates, configuration } from './certificates.js';

const { server } = certificates();
const PHRASE = 'hunter2';
const der = Buffer.from(server.key.replace(/-----.*/g, ''), 'base64');
const base64 = der.toString('base64');
/** The private number starts at the eighth byte. */
const TRACES = [PHRASE, '20261221', base64.slice(10, 22), inspect(der.subarray(7, 13)).slice(8, -1)];

function said(action: () => unknown): string {
  let text;
  try {
    text = inspect(action(), { depth: null, showHidden: true });
  } catch (error) {
    text = inspect(error);
  }
  return text + warnings.splice(0).join();
}

const socket = () => own(new QSslSocket());
const KEYS = [
  server.key,
  server.key + server.cert,
  Buffer.from(server.key),
  der,
  { key: server.key, passphrase: PHRASE },
];

test.each<(value: never) => unknown>([
  (value) => socket().setPrivateKey(value),
  (value) => socket().setLocalCertificate(value),
  (value) => socket().setLocalCertificateChain([value]),
  (value) => socket().setSslConfiguration(value),
  (value) => new QSslConfiguration(value),
  (value) => new QSslConfiguration().setPrivateKey(value),
  (value) => new QSslConfiguration().addCaCertificates(value),
  (value) => new QSslConfiguration().setCaCertificates(value),
  (value) => new QSslConfiguration().setSessionTicket(value),
  (value) => new QSslKey(value),
  (value) => new QSslKey(server.key, value),
  (value) => new QSslKey(server.key, QSsl.Ec, value),
  (value) => new QSslCertificate(value),
  (value) => QSslCertificate.fromPath(value),
  (value) => QSslCertificate.importPkcs12(value, value),
])('nothing is quoted by %s', (call) => {
  for (const value of [...KEYS, base64, PHRASE, new Uint8Array(der).buffer]) {
    const text = said(() => call(value as never));
    expect(
      TRACES.filter((trace) => text.includes(trace)),
      text,
    ).toEqual([]);
  }
});

test.each<(value: never) => unknown>([
  (value) => own(new QSslServer(value)),
  (value) => new QSslCipher(value),
  (value) => own(new QTcpSocket()).connectToHost('127.0.0.1', value),
  (value) => own(new QTcpSocket()).bind(value),
  (value) => own(new QTcpSocket()).write([value] as never),
])('no key or login is quoted by %s', (call) => {
  const login = `https://me:${PHRASE}${'x'.repeat(80)}@localhost/`;
  for (const value of [...KEYS, login, new URL(login), `me:${PHRASE}@localhost`, { password: PHRASE, url: login }]) {
    const text = said(() => call(value as never));
    expect(
      TRACES.filter((trace) => text.includes(trace)),
      text,
    ).toEqual([]);
  }
});

test('a pass phrase that is a number is not quoted', () => {
  const text = said(() => new QSslKey(server.key, QSsl.Ec, QSsl.Pem, QSsl.PrivateKey, 20261221 as never));
  expect(text).toMatch(/^TypeError: passPhrase must be a Uint8Array or a string, not a value of type number\n/);
});

test('values print what they are, and no secret', () => {
  const [settings, authenticator] = [configuration(server), new QSslPreSharedKeyAuthenticator()];
  settings.setSessionTicket(PHRASE);
  authenticator.setIdentity('me');
  authenticator.setPreSharedKey(PHRASE);
  expect([settings, authenticator].map((value) => said(() => value))).toEqual([
    'QSslConfiguration(SecureProtocols, AutoVerifyPeer, trusts 1 of its own, local QSslCertificate("server"))',
    'QSslPreSharedKeyAuthenticator(hint "", identity "me", with a key)',
  ]);
  expect(authenticator.equals(new QSslPreSharedKeyAuthenticator())).toBe(false);
});
