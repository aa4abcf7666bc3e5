import { QNetworkProxy } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { answersDigest, logIn, PASSWORD, USER } from '../../http/digest.js';
import { failureOf, mockProxy, proxied, TUNNEL, WAITS } from './mock.js';

const DIGEST = 'Digest realm="gate", nonce="n1", qop="auth"';
const STALE = 'Digest realm="gate", nonce="n2", qop="auth", stale=true';

function challenging(...challenges: string[]): string[] {
  return [`HTTP/1.1 407 Who\r\n${challenges.map((one) => `Proxy-Authenticate: ${one}\r\n`).join('')}\r\n`];
}

function answers([head = '']: string[] = [], challenge: string): boolean {
  const login = /^Proxy-Authorization: (.*)/m.exec(head)?.[1];
  return answersDigest(login, challenge, { method: 'CONNECT', url: 'localhost:80' });
}

describe.each(WAITS)('%s', (_way, wait) => {
  test('a socket answers Digest rather than Basic, with what its slot gives', async () => {
    const { proxy, heard } = await mockProxy(QNetworkProxy.HttpProxy, challenging('Basic realm="b"', DIGEST), [TUNNEL]);
    const { socket } = proxied(proxy);
    socket.proxyAuthenticationRequired.connect(logIn);
    socket.connectToHost('localhost', 80);
    expect([await wait(socket), answers((await heard())[1], DIGEST)]).toEqual([true, true]);
  });

  test("a socket answers a stale nonce anew, with the proxy's own credentials", async () => {
    const { proxy, heard } = await mockProxy(QNetworkProxy.HttpProxy, challenging(DIGEST), challenging(STALE), [
      TUNNEL,
    ]);
    proxy.setUser(USER);
    proxy.setPassword(PASSWORD);
    const { socket } = proxied(proxy);
    socket.connectToHost('localhost', 80);
    expect([await wait(socket), answers((await heard())[2], STALE)]).toEqual([true, true]);
  });
});

test.each([
  [DIGEST, 'Authentication required', 2],
  ['NTLM', 'Authentication required, by a method that is not supported', 1],
  [`${DIGEST}, algorithm=ROT13`, 'Authentication required, by a method that is not supported', 1],
])('a proxy that keeps to %s ends the attempt', async (challenge, text, connections) => {
  const { proxy, heard } = await mockProxy(QNetworkProxy.HttpProxy, challenging(challenge));
  const { socket } = proxied(proxy);
  socket.proxyAuthenticationRequired.connect(logIn);
  socket.connectToHost('localhost', 80);
  expect(socket.waitForConnected() || failureOf(socket)).toBe(`ProxyAuthenticationRequiredError: ${text}`);
  expect(await heard()).toHaveLength(connections);
});
