// QDataStream, UDP and memory.
import { setTimeout } from 'node:timers/promises';
import { QDataStream } from 'qtnet/datastream';
import { measureLoad, startServer } from '../measure.js';
import { sample } from '../peers/sample-map.js';
import { LOAD_CORE, native, Program, script, SERVER_CORE } from '../programs.js';

const sampleBytes = new QDataStream().write('QVariantMap', sample).toBuffer();

function codecPeer(name, command) {
  return {
    name,
    measure: ({ warmUp, seconds }) => measureLoad(new Program(SERVER_CORE, [...command(), warmUp, seconds])),
  };
}

function udpPeer(name, file) {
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
  return { name, measure };
}

const IDLE_CONNECTIONS = 10_000;

function memoryPeer(name, file) {
  async function measure() {
    const { server, port } = await startServer(script(file));
    const before = await server.ask('memory');
    await new Program(LOAD_CORE, [...native('echo-load.c'), 'hold', port, IDLE_CONNECTIONS, 64, 30, 30]).line();
    const after = await server.ask('memory');
    return {
      value: (after.rss - before.rss) / IDLE_CONNECTIONS,
      heap: (after.heapUsed - before.heapUsed) / IDLE_CONNECTIONS,
    };
  }
  return { name, measure };
}

export const otherWorkloads = [
  {
    id: 'codec',
    topic: 'others',
    title: `QVariantMap of ${sampleBytes.length.toLocaleString('en')} B, encode and decode`,
    unit: 'round trips/s',
    peers: [
      codecPeer('qtnet', () => script('codec.js', 'qtnet')),
      codecPeer('qtdatastream', () => script('codec.js', 'qtdatastream')),
      codecPeer('Qt 6', () => [...native('qt-codec.cpp'), sampleBytes.toString('hex')]),
    ],
    targets: { qtnet: { qtdatastream: 5 } },
  },
  {
    id: 'udp',
    topic: 'others',
    title: 'UDP, 64 B received',
    unit: 'datagrams/s',
    peers: [udpPeer('qtnet', 'udp-qtnet.js'), udpPeer('node:dgram', 'udp-dgram.js')],
    targets: { qtnet: { 'node:dgram': 1.3 } },
  },
  {
    id: 'memory',
    topic: 'others',
    title: 'Memory, 10,000 idle connections',
    unit: 'B each',
    lessIsBetter: true,
    peers: [memoryPeer('qtnet', 'echo-qtnet.js'), memoryPeer('node:net', 'echo-net.js')],
    targets: { qtnet: { 'node:net': 1 } },
  },
];
