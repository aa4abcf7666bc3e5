// Signals, codes and strings here are those of Qt 6.4 against the same replies, except where a title says otherwise.
import { inspect } from 'node:util';
import { QAbstractSocket, QHostAddress, QNetworkProxy, type ProxyType, type QAuthenticator } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually, passes } from '../../support/events.js';
import { refusingPort, silentPort } from '../../support/sockets.js';
import {
  CHALLENGE,
  failureOf,
  GRANTED,
  LOGGED_IN,
  LOGIN_REFUSED,
  mockProxy,
  NO_LOGIN,
  NO_METHOD,
  proxied,
  TUNNEL,
  WAITS,
  WANTS_PASSWORD,
  type Script,
} from './mock.js';

const { Socks5Proxy, HttpProxy } = QNetworkProxy;
const STARTED = ['stateChanged(HostLookupState)', 'stateChanged(ConnectingState)'];

const KINDS = [
  {
    name: 'SOCKS5',
    type: Socks5Proxy,
    grants: [NO_LOGIN, GRANTED],
    challenges: [NO_METHOD],
    admits: [WANTS_PASSWORD, LOGGED_IN, GRANTED],
    rejects: [WANTS_PASSWORD, LOGIN_REFUSED],
    realm: '',
    login: '\x01\x03ann\x07s\xc3\xa9same',
    refused: 'Connection to proxy refused',
    notFound: 'Proxy host not found',
    closed: 'Connection to proxy closed prematurely',
    needsLogin: 'Proxy authentication failed',
    timeout: 'SocketTimeoutError',
  },
  {
    name: 'HTTP',
    type: HttpProxy,
    grants: [TUNNEL],
    challenges: [CHALLENGE],
    admits: [TUNNEL],
    rejects: [CHALLENGE],
    realm: 'gate',
    login: 'Proxy-Authorization: Basic YW5uOnPDqXNhbWU=\r\n',
    refused: 'Proxy connection refused',
    notFound: 'Proxy server not found',
    closed: 'Proxy connection closed prematurely',
    needsLogin: 'Authentication required',
    timeout: 'ProxyConnectionTimeoutError',
  },
];

function logIn(_proxy: QNetworkProxy, authenticator: QAuthenticator) {
  authenticator.setUser('ann');
  authenticator.setPassword('sésame');
}

describe.each(WAITS)('%s', (_way, wait) => {
  async function attempt(proxy: QNetworkProxy, host = 'localhost') {
    const client = proxied(proxy);
    client.socket.connectToHost(host, 80);
    await wait(client.socket);
    return client;
  }

  describe.each(KINDS)('through $name', (kind) => {
    test('a name goes to the proxy, with no hostFound and no peer address', async () => {
      const { proxy } = await mockProxy(kind.type, kind.grants);
      const { socket, log } = await attempt(proxy);
      expect(log).toEqual([...STARTED, 'stateChanged(ConnectedState)', 'connected']);
      expect([socket.peerName(), socket.peerAddress().isNull(), socket.peerPort()]).toEqual(['localhost', true, 80]);
    });

    test('an address brings hostFound and is the peer address', async () => {
      const { proxy } = await mockProxy(kind.type, kind.grants);
      const { socket, log } = await attempt(proxy, '::1');
      expect(log).toEqual([...STARTED, 'hostFound', 'stateChanged(ConnectedState)', 'connected']);
      expect(socket.peerAddress().toString()).toBe('::1');
    });

    test('early writes, options and a named proxy survive a login and its new connection', async () => {
      const { proxy, heard } = await mockProxy(kind.type, kind.challenges, kind.admits);
      proxy.setHostName('localhost');
      const { socket } = proxied(proxy);
      const asked: unknown[] = [];
      socket.proxyAuthenticationRequired.connect((which, authenticator) =>
        asked.push([which.port(), authenticator.realm()]),
      );
      socket.proxyAuthenticationRequired.connect(logIn);
      socket.connectToHost('localhost', 80);
      socket.setSocketOption(QAbstractSocket.KeepAliveOption, true);
      socket.write('early');
      socket.flush();
      expect(await wait(socket)).toBe(true);
      expect(socket.waitForReadyRead()).toBe(true);
      expect(socket.readAll().toString()).toBe('early');
      expect(socket.socketOption(QAbstractSocket.KeepAliveOption)).toBe(1);
      expect(asked).toEqual([[proxy.port(), kind.realm]]);
      expect((await heard())[1]?.join('')).toContain(kind.login);
    });

    test('bytes that come with the reply are kept, even if the proxy then closes', async () => {
      const replies = kind.grants.map((reply, index) => (index === kind.grants.length - 1 ? `${reply}\r\nhi` : reply));
      const { socket } = await attempt((await mockProxy(kind.type, { replies, then: 'close' })).proxy);
      await socket.waitForDisconnectedAsync();
      expect(socket.readAll().toString()).toBe('\r\nhi');
      expect(socket.error()).toBe(QAbstractSocket.RemoteHostClosedError);
    });

    test('replies may come a byte at a time', async () => {
      const { socket } = await attempt((await mockProxy(kind.type, { replies: kind.grants, dribbles: true })).proxy);
      expect(socket.state()).toBe(QAbstractSocket.ConnectedState);
    });

    test('a proxy that refuses, is not found or hangs up is named as the cause', async () => {
      const refused = await attempt(new QNetworkProxy(kind.type, '127.0.0.1', refusingPort()));
      expect(refused.log).toEqual([
        ...STARTED,
        'stateChanged(UnconnectedState)',
        'errorOccurred(ProxyConnectionRefusedError)',
      ]);
      expect(refused.socket.errorString()).toBe(kind.refused);
      const unknown = await attempt(new QNetworkProxy(kind.type, 'bad..name', 1));
      expect(failureOf(unknown.socket)).toBe(`ProxyNotFoundError: ${kind.notFound}`);
      const closed = await attempt((await mockProxy(kind.type, { replies: [''], then: 'close' })).proxy);
      expect(failureOf(closed.socket)).toBe(`ProxyConnectionClosedError: ${kind.closed}`);
    });

    test('a challenge that no slot answers is ProxyAuthenticationRequiredError', async () => {
      const { socket } = await attempt((await mockProxy(kind.type, kind.challenges)).proxy);
      expect(failureOf(socket)).toBe(`ProxyAuthenticationRequiredError: ${kind.needsLogin}`);
    });

    test('unlike in Qt, a slot that repeats refused credentials does not loop', async () => {
      const { proxy, heard } = await mockProxy(kind.type, kind.challenges, kind.rejects);
      const { socket } = proxied(proxy);
      socket.proxyAuthenticationRequired.connect(logIn);
      socket.connectToHost('localhost', 80);
      expect(await wait(socket)).toBe(false);
      expect(socket.error()).toBe(QAbstractSocket.ProxyAuthenticationRequiredError);
      expect(await heard()).toHaveLength(2);
    });

    test.each(['abort', 'destroy'] as const)('%s in the authentication slot ends the attempt', async (ending) => {
      const { proxy, heard } = await mockProxy(kind.type, kind.challenges, kind.admits);
      const { socket, log } = proxied(proxy);
      socket.proxyAuthenticationRequired.connect(logIn);
      socket.proxyAuthenticationRequired.connect(() => socket[ending]());
      socket.connectToHost('localhost', 80);
      expect(await wait(socket)).toBe(false);
      await passes();
      expect(log).toEqual([...STARTED, 'aboutToClose', 'stateChanged(UnconnectedState)', 'readChannelFinished']);
      expect(await heard()).toHaveLength(1);
    });

    test('unlike in Qt, a malformed name is not found and reaches no proxy', async () => {
      const { proxy, heard } = await mockProxy(kind.type, kind.grants);
      for (const host of ['a\r\nX-Injected: 1', 'a b', 'a\0b', 'localhost\n', 'a'.repeat(300), 'bad..name', '']) {
        expect(failureOf((await attempt(proxy, host)).socket)).toBe('HostNotFoundError: Host not found');
      }
      expect(await heard()).toEqual([]);
    });
  });

  const reply = (status: number) => [`HTTP/1.1 ${status} X\r\n\r\n`];
  const refusal = (code: number) => [NO_LOGIN, `\x05${String.fromCharCode(code)}`];
  const SOCKS_ERROR = 'ProxyProtocolError: SOCKS version 5 protocol error';
  const TOO_LONG = 'ProxyProtocolError: The reply of the proxy is too long';
  test.each<[string, ProxyType, Script | string[]]>([
    ['NetworkError: General SOCKSv5 server failure', Socks5Proxy, refusal(1)],
    ['SocketAccessError: Connection not allowed by SOCKSv5 server', Socks5Proxy, refusal(2)],
    ['NetworkError: Network unreachable', Socks5Proxy, refusal(3)],
    ['HostNotFoundError: Host not found', Socks5Proxy, refusal(4)],
    ['ConnectionRefusedError: Connection refused', Socks5Proxy, refusal(5)],
    ['NetworkError: TTL expired', Socks5Proxy, refusal(6)],
    ['UnsupportedSocketOperationError: SOCKSv5 command not supported', Socks5Proxy, refusal(7)],
    ['UnsupportedSocketOperationError: Address type not supported', Socks5Proxy, refusal(8)],
    ['UnknownSocketError: Unknown SOCKSv5 proxy error code 0x1f', Socks5Proxy, refusal(31)],
    [
      'SocketAccessError: Proxy authentication failed: Socks5 host did not support authentication method.',
      Socks5Proxy,
      ['\x05\x01'],
    ],
    [SOCKS_ERROR, Socks5Proxy, [TUNNEL]],
    [SOCKS_ERROR, Socks5Proxy, [NO_LOGIN, '\x05\x00\x00\x07\x00']],
    ['SocketAccessError: Proxy denied connection', HttpProxy, reply(403)],
    ['HostNotFoundError: Host not found', HttpProxy, reply(404)],
    ['SocketAccessError: Proxy denied connection', HttpProxy, reply(405)],
    ['ConnectionRefusedError: Connection refused', HttpProxy, reply(503)],
    ['ProxyProtocolError: Error communicating with HTTP proxy', HttpProxy, reply(502)],
    ['ProxyProtocolError: Error parsing authentication request from proxy', HttpProxy, reply(407)],
    ['ProxyProtocolError: Did not receive HTTP response from proxy', HttpProxy, ['SSH-2.0\r\n']],
    [TOO_LONG, HttpProxy, { replies: ['HTTP/1.1 200 '], floodWith: 'K' }],
    [TOO_LONG, HttpProxy, { replies: ['HTTP/1.1 200 OK\r\n'], floodWith: 'A: b\r\n' }],
    [TOO_LONG, HttpProxy, { replies: [''], floodWith: 'HTTP/1.1 100 Continue\r\n\r\n' }],
    ['ProxyAuthenticationRequiredError: Authentication required', HttpProxy, { replies: [CHALLENGE], floodWith: 'x' }],
  ])('reply %# gives %s', async (expected, type, script) => {
    const { socket } = await attempt((await mockProxy(type, script)).proxy, '127.0.0.1');
    expect(failureOf(socket)).toBe(expected);
  });

  test('a general SOCKS5 failure for a name means that it was not found', async () => {
    const { socket } = await attempt((await mockProxy(Socks5Proxy, refusal(1))).proxy);
    expect(socket.error()).toBe(QAbstractSocket.HostNotFoundError);
  });

  test('SOCKS5 gets the name, and tells the local address', async () => {
    const { proxy, heard } = await mockProxy(Socks5Proxy, [NO_LOGIN, GRANTED]);
    const { socket } = await attempt(proxy);
    expect(await heard()).toEqual([['\x05\x01\x00', '\x05\x01\x00\x03\x09localhost\x00\x50']]);
    expect([socket.localAddress().toString(), socket.localPort()]).toEqual(['127.0.0.7', 9]);
  });

  test('without HostNameLookupCapability the proxy gets an address', async () => {
    const { proxy, heard } = await mockProxy(HttpProxy, [TUNNEL]);
    proxy.setCapabilities(QNetworkProxy.TunnelingCapability);
    await attempt(proxy);
    expect((await heard())[0]?.[0]).toMatch(/^CONNECT (127\.0\.0\.1|\[::1\]):80 /);
  });

  test('credentials and scopes cannot add a header, and credentials wait for the challenge', async () => {
    const { proxy, heard } = await mockProxy(HttpProxy, [CHALLENGE], [TUNNEL]);
    proxy.setUser('a\r\nX: 1');
    proxy.setPassword('\r\n\r\n');
    proxy.setRawHeader('user-agent', 'test');
    await attempt(proxy, '::1%\r\nX-Injected 1');
    const head = 'CONNECT [::1]:80 HTTP/1.1\r\nHost: [::1]:80\r\nProxy-Connection: keep-alive\r\nuser-agent: test\r\n';
    expect(await heard()).toEqual([[`${head}\r\n`], [`${head}Proxy-Authorization: Basic YQ0KWDogMToNCg0K\r\n\r\n`]]);
  });

  test('a password too long for SOCKS5 is refused, not cut', async () => {
    const { proxy, heard } = await mockProxy(Socks5Proxy, [WANTS_PASSWORD, LOGGED_IN]);
    proxy.setPassword('é'.repeat(128));
    expect(failureOf((await attempt(proxy)).socket)).toMatch(/^ProxyAuthenticationRequiredError: .*255 bytes/);
    expect(await heard()).toEqual([['\x05\x02\x00\x02']]);
  });
});

describe.each(KINDS)('through $name', (kind) => {
  test(`a blocking wait on a proxy that never answers emits ${kind.timeout}`, async () => {
    const mute = await mockProxy(kind.type, { replies: [], then: 'silence' });
    for (const port of [mute.proxy.port(), silentPort()]) {
      const { socket, log } = proxied(new QNetworkProxy(kind.type, '127.0.0.1', port));
      socket.connectToHost('localhost', 80);
      expect(socket.waitForConnected(50)).toBe(false);
      expect(log.slice(0, 4)).toEqual([...STARTED, 'stateChanged(UnconnectedState)', `errorOccurred(${kind.timeout})`]);
      expect(socket.error()).toBe(QAbstractSocket.SocketTimeoutError);
    }
  });

  test('a blocking wait follows a new attempt that the authentication slot has begun', async () => {
    const { socket } = proxied((await mockProxy(kind.type, kind.challenges, kind.grants)).proxy);
    socket.proxyAuthenticationRequired.connect(() => {
      socket.abort();
      socket.connectToHost('localhost', 81);
    });
    socket.connectToHost('localhost', 80);
    expect([socket.waitForConnected(), socket.peerPort()]).toEqual([true, 81]);
  });

  test('a socket that was bound before it got its proxy does not bypass it', async () => {
    const { proxy } = await mockProxy(kind.type, kind.grants);
    const { socket } = proxied(new QNetworkProxy(QNetworkProxy.NoProxy));
    socket.bind(QHostAddress.LocalHost);
    socket.setProxy(proxy);
    socket.connectToHost('127.0.0.1', refusingPort());
    expect([socket.state(), socket.error()]).toEqual([
      QAbstractSocket.BoundState,
      QAbstractSocket.UnsupportedSocketOperationError,
    ]);
  });

  test('the connect timeout covers the handshake', async () => {
    const { socket } = proxied((await mockProxy(kind.type, { replies: [], then: 'silence' })).proxy);
    socket.setConnectTimeout(50);
    socket.connectToHost('localhost', 80);
    await socket.errorOccurred.nextEmission();
    expect(failureOf(socket)).toBe('SocketTimeoutError: Connection timed out');
  });

  test('an abort before the proxy is looked up leaves it alone, and the socket can connect again', async () => {
    const { proxy, heard } = await mockProxy(kind.type, kind.grants);
    const { socket } = proxied(proxy);
    socket.connectToHost('localhost', 80);
    socket.abort();
    socket.connectToHost('localhost', 81);
    expect(await socket.waitForConnectedAsync()).toBe(true);
    expect(await heard()).toHaveLength(1);
  });

  test('a bound socket reaches the proxy from its port', async () => {
    const { socket } = proxied((await mockProxy(kind.type, kind.grants)).proxy);
    expect(socket.bind(QHostAddress.LocalHost)).toBe(true);
    const descriptor = socket.socketDescriptor();
    socket.connectToHost('localhost', 80);
    expect(await socket.waitForConnectedAsync()).toBe(true);
    expect(socket.socketDescriptor()).toBe(descriptor);
  });

  test('megabytes pass through a read limit', async () => {
    const { socket } = proxied((await mockProxy(kind.type, kind.grants)).proxy);
    const sent = Buffer.alloc(8 << 20, 'abcdefg');
    socket.setReadBufferSize(1000);
    socket.connectToHost('localhost', 80);
    socket.write(sent);
    await eventually(() => socket.bytesAvailable() === 1000);
    expect((await socket.readExactly(sent.length)).equals(sent)).toBe(true);
  });

  test('no printed form shows a password', async () => {
    const { proxy } = await mockProxy(kind.type, kind.rejects);
    proxy.setPassword('sésame');
    const { socket } = proxied(proxy);
    const seen: unknown[] = [socket, proxy];
    socket.proxyAuthenticationRequired.connect(logIn);
    socket.proxyAuthenticationRequired.connect((...args) => seen.push(...args));
    socket.connectToHost('localhost', 80);
    await socket.waitForConnectedAsync();
    expect(seen.length).toBeGreaterThan(2);
    const raw = inspect(seen, { customInspect: false, showHidden: true, depth: 20 });
    expect(inspect(seen) + raw + JSON.stringify(seen.slice(1))).not.toContain('sésame');
  });
});
