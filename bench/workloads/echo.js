// Servers that send back what they get, under a load written in C.
import { byCpu, measureLoad, NO_BATCH, NO_RING, OTHER_POLLER, startServer } from '../measure.js';
import { bunScript, identityFile, LOAD_CORE, native, Program, script, socketPath } from '../programs.js';

const qtnet = (...args) => ({ name: 'qtnet', command: () => script('echo-qtnet.js', ...args) });
const net = (...args) => ({ name: 'node:net', command: () => script('echo-net.js', ...args) });
const qt = (...args) => ({ name: 'Qt 6', command: () => [...native('qt-server.cpp'), ...args] });
const bun = { name: 'Bun', command: () => bunScript('echo-bun.js') };
const bareC = { name: 'bare C', command: () => native('bare-server.c') };
const ringC = { name: 'C on io_uring', command: () => native('ring-server.c') };
const qtOnGlib = { ...qt('--glib'), name: 'Qt 6 on GLib' };

function under({ name, column, wrap }, server) {
  return { name, column, command: () => wrap(server.command()) };
}

const withAndWithoutRing = (...args) => [qtnet(...args), under(NO_RING, qtnet(...args)), net(...args)];
const serversWith = (...conditions) => [
  qtnet(),
  ...conditions.map((each) => under(each, qtnet())),
  net(),
  bun,
  qt(),
  bareC,
];
const plainServers = serversWith(NO_RING, OTHER_POLLER);
/** Only many small messages make batches. */
const batchServers = [...serversWith(NO_RING, NO_BATCH, OTHER_POLLER), ringC];

function tlsServer({ name, command }) {
  return { name: name.replace('node:net', 'node:tls'), command: () => [...command(), '--tls', identityFile()] };
}

const tlsServers = [qtnet(), net(), qt()].map(tlsServer);

function load(program, mode, connections, size) {
  return (servers) =>
    servers.map(({ command, ...peer }) => ({
      ...peer,
      async measure({ warmUp, seconds }) {
        const { server, port } = await startServer(command());
        const args = [mode, port, connections, size, warmUp, seconds];
        return measureLoad(new Program(LOAD_CORE, [...native(...program), ...args]), server);
      },
    }));
}

const plainLoad = (...shape) => load(['echo-load.c'], ...shape);
const tlsLoad = (...shape) => load(['tls-load.c', '-lssl', '-lcrypto'], ...shape);
const smallEchoes = plainLoad('echo', 100, 64);
const LARGE = 256 * 1024;

export const echoWorkloads = [
  {
    id: 'echo-100',
    topic: 'many',
    title: 'Echo, 100 connections, 64 B',
    unit: 'echoes/s',
    peers: smallEchoes(batchServers),
    targets: {
      qtnet: { 'node:net': 1.3, 'Qt 6': 1.4, 'bare C': 0.9, [ringC.name]: 0.85 },
      [NO_RING.name]: { 'Qt 6': 1.4, 'bare C': 0.95 },
    },
  },
  {
    id: 'echo-5000',
    topic: 'many',
    title: 'Echo, 5,000 connections, 64 B',
    unit: 'echoes/s',
    timeFactor: 2,
    peers: plainLoad('echo', 5000, 64)([...batchServers, qtOnGlib]),
    targets: { qtnet: { 'node:net': 1.1, 'Qt 6': 4, 'bare C': 0.75, [ringC.name]: 0.85 } },
  },
  {
    id: 'echo-1',
    topic: 'few',
    title: 'Echo, 1 connection, 64 B',
    unit: 'echoes/s',
    peers: plainLoad('echo', 1, 64)(plainServers),
    targets: { qtnet: { 'node:net': 1, 'Qt 6': 1, 'bare C': 0.8 } },
  },
  {
    id: 'echo-large',
    topic: 'few',
    title: 'Echo, 4 connections, 256 KiB',
    unit: 'echoes/s',
    peers: plainLoad('echo', 4, LARGE)(plainServers),
    targets: { qtnet: { 'node:net': 1.8, 'Qt 6': 5, 'bare C': 0.8 } },
  },
  {
    id: 'churn',
    topic: 'connect',
    title: 'Connect, one echo, reset',
    unit: 'echoes/s',
    peers: plainLoad('churn', 50, 64)(plainServers),
    targets: { qtnet: { 'node:net': 2.5, 'Qt 6': 1.2, 'bare C': 0.9 } },
  },
  byCpu({
    id: 'for-await',
    topic: 'styles',
    title: 'Echo by for await',
    peers: smallEchoes(withAndWithoutRing('--style', 'await')),
    targets: { qtnet: { 'node:net': 1.5 } },
  }),
  byCpu({
    id: 'pipe',
    topic: 'styles',
    title: 'Echo by toDuplex() and pipe',
    peers: smallEchoes(withAndWithoutRing('--style', 'pipe')),
    targets: { qtnet: { 'node:net': 1.02 } },
  }),
  byCpu({
    id: 'local',
    topic: 'styles',
    title: 'Echo on a local socket',
    peers: smallEchoes(withAndWithoutRing('--local', socketPath)),
    targets: { qtnet: { 'node:net': 1.5 } },
  }),
  byCpu({
    id: 'tls-100',
    topic: 'tls',
    title: 'TLS echo, 100 connections, 64 B',
    peers: tlsLoad('echo', 100, 64)(tlsServers),
    targets: { qtnet: { 'node:tls': 1.2 } },
  }),
  byCpu({
    id: 'tls-large',
    topic: 'tls',
    title: 'TLS echo, 4 connections, 256 KiB',
    peers: tlsLoad('echo', 4, LARGE)(tlsServers),
    targets: { qtnet: { 'node:tls': 1 } },
  }),
  {
    id: 'tls-churn',
    topic: 'tls',
    title: 'TLS handshake, one echo, reset',
    unit: 'handshakes/s',
    warmUp: 3,
    timeFactor: 2,
    peers: tlsLoad('churn', 16, 64)(tlsServers),
  },
];
