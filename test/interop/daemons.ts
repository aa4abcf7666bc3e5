// Real proxies, each started for one test. They listen on 127.0.0.1 and connect from there.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { QNetworkProxy, QTcpSocket, type ProxyType } from 'qtnet';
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

async function run(type: ProxyType, path: string, argumentsFor: (port: number) => string[]): Promise<QNetworkProxy> {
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
  return new QNetworkProxy(type, '127.0.0.1', port);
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
