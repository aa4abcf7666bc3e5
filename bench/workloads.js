// What is measured. A workload's first peer is ours; `target` is the ratio that we aim for against a peer.
// `measure` gives `value`, and where they apply `cpu`, `p50` and `p99` in microseconds.
import { setTimeout } from 'node:timers/promises';
import { QDataStream } from 'qtnet/datastream';
import { sample } from './peers/sample-map.js';
import { identityFile, LOAD_CORE, native, Program, script, SERVER_CORE } from './programs.js';

async function startServer(command) {
  const server = new Program(SERVER_CORE, command);
  return { server, port: await server.line() };
}

async function measureLoad(load, server) {
  await load.line();
  const cpuBefore = server?.cpuTime();
  await load.line();
  const cpu = server?.cpuTime() - cpuBefore;
  const { count, seconds, p50, p99 } = JSON.parse(await load.line());
  return { value: count / seconds, cpu: cpu / count, p50, p99 };
}

const echoServers = {
  qtnet: () => script('echo-qtnet.js'),
  'node:net': () => script('echo-net.js'),
  'Qt 6': () => native('qt-server.cpp'),
  'bare C': () => native('bare-server.c'),
};
const qtOnGlib = { 'Qt 6 on GLib': () => [...native('qt-server.cpp'), 'glib'] };

function echo(id, title, [mode, connections, size], targets, moreServers = {}) {
  const peers = Object.entries({ ...echoServers, ...moreServers }).map(([name, command], index) => ({
    name,
    target: targets[index - 1],
    async measure({ warmUp, seconds }) {
      const { server, port } = await startServer(command());
      return measureLoad(
        new Program(LOAD_CORE, [...native('echo-load.c'), mode, port, connections, size, warmUp, seconds]),
        server,
      );
    },
  }));
  return { id, title, unit: 'echoes/s', peers };
}

const tlsServers = {
  qtnet: () => script('echo-qtnet.js', identityFile()),
  'node:tls': () => script('echo-net.js', identityFile()),
  'Qt 6': () => [...native('qt-server.cpp'), 'tls', identityFile()],
};

/** The load has as much to encrypt as the server and may not keep it busy, so echoes are compared by the server's CPU. */
function tls(id, title, [mode, connections, size], target) {
  const isByCpu = mode === 'echo';
  const peers = Object.entries(tlsServers).map(([name, command]) => ({
    name,
    target: name === 'node:tls' ? target : undefined,
    async measure({ warmUp, seconds }) {
      const { server, port } = await startServer(command());
      const load = [...native('tls-load.c', '-lssl', '-lcrypto'), mode, port, connections, size, warmUp, seconds];
      const sample = await measureLoad(new Program(LOAD_CORE, load), server);
      return isByCpu ? { ...sample, rate: sample.value, value: sample.cpu } : sample;
    },
  }));
  return { id, title, unit: isByCpu ? 'CPU µs each' : 'handshakes/s', lessIsBetter: isByCpu, peers };
}

function rpcPeer(name, library, [mode, clients, inFlight], target) {
  async function measure({ warmUp, seconds }) {
    const { server, port } = await startServer(script('rpc.js', library, 'serve'));
    return measureLoad(
      new Program(LOAD_CORE, script('rpc.js', library, mode, port, clients, inFlight, warmUp, seconds)),
      server,
    );
  }
  return { name, target, measure };
}

function broadcast(inFlight) {
  const shape = ['broadcast', 1000, inFlight];
  return {
    id: `broadcast-${inFlight}`,
    title: `RPC broadcast, 1,000 clients, ${inFlight} in flight`,
    unit: 'deliveries/s',
    peers: [rpcPeer('qtnet', 'qtnet', shape), rpcPeer('socket.io', 'socketio', shape, 3)],
  };
}

const sampleBytes = new QDataStream().write('QVariantMap', sample).toBuffer();

function codecPeer(name, command, target) {
  return {
    name,
    target,
    measure: ({ warmUp, seconds }) => measureLoad(new Program(SERVER_CORE, [...command(), warmUp, seconds])),
  };
}

function udpPeer(name, file, target) {
  async function measure({ warmUp, seconds }) {
    const { server, port } = await startServer(script(file));
    new Program(LOAD_CORE, [...native('udp-load.c'), port, 64, warmUp + seconds + 5]);
    await setTimeout(1000 * warmUp);
    const [before, cpuBefore] = [await server.ask('count'), server.cpuTime()];
    await setTimeout(1000 * seconds);
    const after = await server.ask('count');
    const count = after.count - before.count;
    return { value: count / (after.time - before.time), cpu: (server.cpuTime() - cpuBefore) / count };
  }
  return { name, target, measure };
}

const IDLE_CONNECTIONS = 10_000;

function memoryPeer(name, target) {
  async function measure() {
    const { server, port } = await startServer(echoServers[name]());
    const before = await server.ask('memory');
    await new Program(LOAD_CORE, [...native('echo-load.c'), 'hold', port, IDLE_CONNECTIONS, 64, 30, 30]).line();
    const after = await server.ask('memory');
    return {
      value: (after.rss - before.rss) / IDLE_CONNECTIONS,
      heap: (after.heapUsed - before.heapUsed) / IDLE_CONNECTIONS,
    };
  }
  return { name, target, measure };
}

export const workloads = [
  echo('echo-100', 'Echo, 100 connections, 64 B', ['echo', 100, 64], [1.3, 1.4, 0.9]),
  echo('echo-1', 'Echo, 1 connection, 64 B', ['echo', 1, 64], [1, 1, 0.8]),
  echo('echo-5000', 'Echo, 5,000 connections, 64 B', ['echo', 5000, 64], [1.1, 4, 0.75], qtOnGlib),
  echo('echo-large', 'Echo, 4 connections, 256 KiB', ['echo', 4, 256 * 1024], [1.8, 5, 0.8]),
  echo('churn', 'Connect, one echo, reset', ['churn', 50, 64], [2.5, 1.2, 0.75]),
  tls('tls-100', 'TLS echo, 100 connections, 64 B', ['echo', 100, 64], 1.2),
  tls('tls-large', 'TLS echo, 4 connections, 256 KiB', ['echo', 4, 256 * 1024], 1),
  tls('tls-churn', 'TLS handshake, one echo, reset', ['churn', 16, 64]),
  {
    id: 'rpc',
    title: 'RPC echo, 64 in flight',
    unit: 'round trips/s',
    peers: [
      rpcPeer('qtnet', 'qtnet', ['echo', 1, 64]),
      rpcPeer('birpc', 'birpc', ['echo', 1, 64], 3),
      rpcPeer('socket.io', 'socketio', ['echo', 1, 64]),
    ],
  },
  {
    id: 'request',
    title: 'RPC request(), 64 in flight',
    unit: 'round trips/s',
    peers: [rpcPeer('qtnet', 'qtnet', ['request', 1, 64]), rpcPeer('birpc', 'birpc', ['request', 1, 64])],
  },
  broadcast(1),
  broadcast(16),
  {
    id: 'codec',
    title: `QVariantMap of ${sampleBytes.length.toLocaleString('en')} B, encode and decode`,
    unit: 'round trips/s',
    peers: [
      codecPeer('qtnet', () => script('codec.js', 'qtnet')),
      codecPeer('qtdatastream', () => script('codec.js', 'qtdatastream'), 5),
      codecPeer('Qt 6', () => [...native('qt-codec.cpp'), sampleBytes.toString('hex')]),
    ],
  },
  {
    id: 'udp',
    title: 'UDP, 64 B received',
    unit: 'datagrams/s',
    peers: [udpPeer('qtnet', 'udp-qtnet.js'), udpPeer('node:dgram', 'udp-dgram.js', 1.3)],
  },
  {
    id: 'memory',
    title: 'Memory, 10,000 idle connections',
    unit: 'B each',
    lessIsBetter: true,
    peers: [memoryPeer('qtnet'), memoryPeer('node:net', 1)],
  },
];
