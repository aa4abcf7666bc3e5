// remote-objects.js serve
// remote-objects.js add|fan-out URL REPLICAS IN_FLIGHT WARM_UP_SECONDS SECONDS
//
// Each replica has a node and a connection of its own. The classes are what `qtnet repc` makes of qt-remote-objects.rep.
import { QRemoteObjectHost, QRemoteObjectNode } from 'qtnet';
import { announce } from './control.js';
import { isSampled, Meter } from './meter.js';

const { CounterReplica, CounterSimpleSource } = await import(process.env.GENERATED_CLASSES);
const [mode, url, ...numbers] = process.argv.slice(2);
const [replicaCount, inFlight, warmUp, seconds] = numbers.map(Number);

class Counter extends CounterSimpleSource {
  add(a, b) {
    return a + b;
  }
}

async function load() {
  const meter = new Meter();
  const sentAt = new Float64Array(1024);
  const arrivals = new Int32Array(1024);
  const replicas = [];
  let next = 1;

  function send() {
    const number = next++;
    if (isSampled(number)) sentAt[number % 1024] = performance.now();
    if (mode === 'fan-out') return replicas[0].pushValue(number);
    replicas[0].add(number, 1).then((sum) => {
      if (sum !== number + 1) throw new Error(`Wrong sum: ${sum}`);
      arrive(number);
    });
  }

  function arrive(number) {
    meter.count++;
    if (++arrivals[number % 1024] < replicaCount) return;
    arrivals[number % 1024] = 0;
    if (isSampled(number)) meter.latencies.push(performance.now() - sentAt[number % 1024]);
    send();
  }

  while (replicas.length < replicaCount) {
    const node = new QRemoteObjectNode();
    node.connectToNode(url);
    const replica = node.acquire(CounterReplica);
    await replica.waitForSourceAsync();
    replica.valueChanged.connect(arrive);
    replicas.push(replica);
  }
  for (let count = 0; count < inFlight; count++) send();
  await meter.run(warmUp, seconds);
}

if (mode === 'serve') {
  const host = new QRemoteObjectHost('tcp://127.0.0.1:0');
  host.enableRemoting(new Counter());
  announce(host.hostUrl());
} else {
  await load();
}
