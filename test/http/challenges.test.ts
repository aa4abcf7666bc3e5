import { expect, test } from 'vitest';
import { parseChallenges, realmOf, strongestChallenge } from '../../src/values/challenge.js';
import { digestAuthorization } from '../../src/values/digest.js';
import { fieldsOf } from './digest.js';

function sign(challenge: string, user: string, password: string, clientNonce: string): string {
  const parameters = parseChallenges(challenge)[0]?.parameters ?? new Map<string, string>();
  return digestAuthorization({ user, password }, parameters, { method: 'GET', uri: '/dir/index.html' }, 1, clientNonce);
}

test.each([
  ['Basic realm="a, \\"b\\""', 'basic a, "b"'],
  ['basic charset=UTF-8, REALM = two words', 'basic two words'],
  ['Basic realm="b", NTLM, Digest realm="d", nonce="n", Negotiate abc==', 'digest d'],
  ['Digest realm="old", nonce=n, Digest realm="new", nonce=n, algorithm=sha-256', 'digest new'],
  ['Digest qop=auth,auth-int, nonce="n" realm="d"', 'digest d'],
  ['Basic, Digest realm="no nonce"', 'basic '],
  ['Digest realm="d", nonce="n", qop="auth-conf"', null],
  ['Digest realm="x, Basic realm=y"', null],
  ['', null],
])('of %j, %j is answered', (text, expected) => {
  const challenge = strongestChallenge(parseChallenges(text));
  expect(challenge && `${challenge.scheme} ${realmOf(challenge)}`).toBe(expected);
});

test.each([
  ['MD5', '8ca523f5e9506fed4657c9700eebdbec'],
  ['SHA-256', '753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1'],
])("Digest with %s gives the answer of RFC 7616's example", (algorithm, response) => {
  const nonce = '7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v';
  const challenge = `Digest realm="http-auth@example.org", qop="auth, auth-int", algorithm=${algorithm}, nonce="${nonce}"`;
  const header = sign(challenge, 'Mufasa', 'Circle of Life', 'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ');
  expect(fieldsOf(header)).toMatchObject({ response, algorithm, qop: 'auth', nc: '00000001' });
});

test.each([
  ['a"b\\', 'username="a\\"b\\\\", '],
  ['é', 'username="\xc3\xa9", '],
  ['a\r\n', "username*=UTF-8''%61%0d%0a, "],
])('the user name %j stays inside its field', (user, field) => {
  expect(sign('Digest nonce=n', user, '', 'c')).toContain(`Digest ${field}realm=""`);
});
