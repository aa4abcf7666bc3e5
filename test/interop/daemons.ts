// Real proxies and a real web server, each started for one test. They listen on 127.0.0.1 and connect from there.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { QNetworkProxy, QTcpSocket, type ProxyType, type QAuthenticator } from 'qtnet';
import { eventually } from '../support/events.js';
import { defer } from '../support/scope.js';

export const USER = 'ann';
export const PASSWORD = 'sesame';

function locate(program: string, debianPackage: string): string {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const path = folders.map((folder) => join(folder, program)).find(existsSync);
  if (!path) throw new Error(`${program} is not installed. On Debian: apt-get install ${debianPackage}`);
  return path;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function scratchFile(text: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'qtnet-interop-'));
  // Started by root, a daemon goes on as another user.
  chmodSync(folder, 0o755);
  defer(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'file'), text);
  return join(folder, 'file');
}

function accepts(port: number): boolean {
  const probe = new QTcpSocket();
  probe.connectToHost('127.0.0.1', port);
  const isUp = probe.waitForConnected();
  probe.destroy();
  return isUp;
}

async function startDaemon(path: string, argumentsFor: (port: number) => string[]): Promise<number> {
  const port = await freePort();
  // In a group of its own, so that the processes that it forks end with it.
  const child = spawn(path, argumentsFor(port), { detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  await once(child, 'spawn');
  const closed = once(child, 'close');
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (log += text));
  defer(() => {
    if (child.pid && child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
    return closed;
  });
  await eventually(() => child.exitCode !== null || accepts(port));
  if (child.exitCode !== null) throw new Error(`${path} did not start:\n${await closed.then(() => log)}`);
  return port;
}

async function run(type: ProxyType, ...daemon: Parameters<typeof startDaemon>): Promise<QNetworkProxy> {
  return new QNetworkProxy(type, '127.0.0.1', await startDaemon(...daemon));
}

export function danted(): Promise<QNetworkProxy> {
  const config = (port: number) => `
    logoutput: stderr
    internal: 127.0.0.1 port = ${port}
    external: 127.0.0.1
    clientmethod: none
    socksmethod: none
    client pass { from: 127.0.0.0/8 to: 127.0.0.0/8 }
    socks pass { from: 127.0.0.0/8 to: 0.0.0.0/0 command: bind udpassociate bindreply udpreply }
    socks pass { from: 127.0.0.0/8 to: 127.0.0.0/8 command: connect }
  `;
  return run(QNetworkProxy.Socks5Proxy, locate('danted', 'dante-server'), (port) => [
    '-f',
    scratchFile(config(port)),
    '-p',
    scratchFile(''),
  ]);
}

/** Wants `USER` and `PASSWORD`. */
export function microsocks(): Promise<QNetworkProxy> {
  return run(QNetworkProxy.Socks5Proxy, locate('microsocks', 'microsocks'), (port) => [
    '-i',
    '127.0.0.1',
    '-p',
    String(port),
    '-u',
    USER,
    '-P',
    PASSWORD,
  ]);
}

/** Wants `USER` and `PASSWORD`. */
export function tinyproxy(): Promise<QNetworkProxy> {
  const config = (port: number) =>
    `Port ${port}\nListen 127.0.0.1\nTimeout 60\nMaxClients 20\nBasicAuth ${USER} ${PASSWORD}\n`;
  return run(QNetworkProxy.HttpProxy, locate('tinyproxy', 'tinyproxy-bin'), (port) => [
    '-d',
    '-c',
    scratchFile(config(port)),
  ]);
}

/** Wants `USER` and `PASSWORD`, by Digest. */
export function squid(): Promise<QNetworkProxy> {
  const config = (port: number) =>
    [
      `http_port 127.0.0.1:${port}`,
      `auth_param digest program /usr/lib/squid/digest_file_auth ${scratchFile(`${USER}:${PASSWORD}\n`)}`,
      'auth_param digest realm gate',
      'acl known proxy_auth REQUIRED',
      'http_access allow known',
      'visible_hostname localhost',
      'dns_nameservers 127.0.0.1',
      'udp_incoming_address 127.0.0.1',
      'pinger_enable off',
      'cache deny all',
      'pid_filename none',
      'access_log none',
      'cache_log /dev/null',
    ].join('\n');
  // Killed, it leaves its shared memory behind, under its service name.
  const name = `qtnet${process.pid}`;
  defer(() => {
    for (const file of readdirSync('/dev/shm')) if (file.startsWith(`${name}-`)) rmSync(join('/dev/shm', file));
  });
  return run(QNetworkProxy.HttpProxy, locate('squid', 'squid'), (port) => [
    '-n',
    name,
    '-N',
    '-d1',
    '-f',
    scratchFile(config(port)),
  ]);
}

/** The URL of a file that holds `text`. It wants `USER` and `PASSWORD`, by Digest with `algorithm`. */
export async function lighttpd(text: string, algorithm: 'MD5' | 'SHA-256'): Promise<string> {
  const secret = createHash(algorithm.replace('-', '')).update(`${USER}:club:${PASSWORD}`).digest('hex');
  const config = (port: number) => `
    server.bind = "127.0.0.1"
    server.port = ${port}
    server.document-root = "${dirname(scratchFile(text))}"
    server.modules = ("mod_auth", "mod_authn_file")
    auth.backend = "htdigest"
    auth.backend.htdigest.userfile = "${scratchFile(`${USER}:club:${secret}\n`)}"
    auth.require = ("/" => ("method" => "digest", "algorithm" => "${algorithm}", "realm" => "club", "require" => "valid-user"))
  `;
  const port = await startDaemon(locate('lighttpd', 'lighttpd'), (free) => ['-D', '-f', scratchFile(config(free))]);
  return `http://127.0.0.1:${port}/file`;
}

export function logIn(_asker: unknown, authenticator: QAuthenticator): void {
  authenticator.setUser(USER);
  authenticator.setPassword(PASSWORD);
}
