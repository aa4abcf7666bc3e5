// The server's side of Digest, written from RFC 7616 apart from the client's.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import type { QAuthenticator } from 'qtnet';
import { listen } from './servers.js';

export const USER = 'ann';
export const PASSWORD = 'p@ss';

export function logIn(_asker: unknown, authenticator: QAuthenticator): void {
  authenticator.setUser(USER);
  authenticator.setPassword(PASSWORD);
}

export function fieldsOf(header = ''): Record<string, string | undefined> {
  const fields = [...header.matchAll(/([\w*]+)=(?:"([^"]*)"|([^, ]*))/g)];
  return Object.fromEntries(fields.map(([, name = '', quoted, bare]) => [name, quoted ?? bare]));
}

/** Whether `header` answers `challenge` for this request, as `USER` with `PASSWORD`. */
export function answersDigest(
  header: string | undefined,
  challenge: string,
  { method = '', url = '', body = '' }: { method?: string; url?: string; body?: string },
): boolean {
  const { realm, nonce, opaque, qop: offered, algorithm = 'MD5' } = fieldsOf(challenge);
  const given = fieldsOf(header);
  const { qop, nc, cnonce } = given;
  const name = algorithm.replace('-sess', '').replace('SHA-', 'sha');
  const hash = (...parts: unknown[]) => createHash(name).update(parts.join(':')).digest('hex');
  const secret = hash(USER, realm, PASSWORD);
  const a1 = algorithm.endsWith('-sess') ? hash(secret, nonce, cnonce) : secret;
  const a2 = qop === 'auth-int' ? hash(method, url, hash(body)) : hash(method, url);
  const response = offered ? hash(a1, nonce, nc, cnonce, qop, a2) : hash(a1, nonce, a2);
  return given.response === response && given.uri === url && given.username === USER && given.opaque === opaque;
}

/** An HTTP proxy that wants Digest. It tunnels to 127.0.0.1 only, and answers forwarded requests itself. */
export async function digestProxy(challenge = 'Digest realm="gate", nonce="n1", qop="auth"') {
  /** The scheme of each request's login, or `none`. */
  const logins: string[] = [];
  const admits = (request: http.IncomingMessage) => {
    const login = request.headers['proxy-authorization'];
    logins.push(login?.split(' ')[0] ?? 'none');
    return answersDigest(login, challenge, { method: request.method, url: request.url?.replace(/^http:..[^/]*/, '') });
  };
  const server = http.createServer((request, response) => {
    if (admits(request)) response.end('forwarded');
    else response.writeHead(407, { 'Proxy-Authenticate': challenge, 'Content-Length': 0 }).end();
  });
  server.on('connect', (request, client) => {
    if (!admits(request)) {
      client.end(`HTTP/1.1 407 Who\r\nProxy-Authenticate: ${challenge}\r\nProxy-Connection: close\r\n\r\n`);
      return;
    }
    const far = net.connect(Number(request.url?.split(':').at(-1)), '127.0.0.1');
    void once(client, 'close').then(
      () => far.destroy(),
      () => far.destroy(),
    );
    far.on('error', () => client.destroy());
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(far).pipe(client);
  });
  return { ...(await listen(server, 'http')), logins };
}
