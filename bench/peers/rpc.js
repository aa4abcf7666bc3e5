// rpc.js LIBRARY serve
// rpc.js LIBRARY echo|request|broadcast PORT CLIENTS IN_FLIGHT WARM_UP_SECONDS SECONDS
//
// A library has `serve()`, which gives a port, and `connect(port, { echoed, news })`, which gives a client with
// `echo`, `shout` and perhaps `request`. All of them take a text and a number.
import { announce } from './control.js';
import { isSampled, Meter } from './meter.js';

const TEXT = '0123456789abcdef';
const [name, mode, ...numbers] = process.argv.slice(2);
const [port, clientCount, inFlight, warmUp, seconds] = numbers.map(Number);
const library = await import(`./rpc-${name}.js`);

async function load() {
  const meter = new Meter();
  const sentAt = new Float64Array(1024);
  const arrivals = new Int32Array(1024);
  const clients = [];
  let next = 0;

  function send() {
    const number = next++;
    if (isSampled(number)) sentAt[number % 1024] = performance.now();
    if (mode === 'echo') clients[0].echo(TEXT, number);
    else if (mode === 'request') clients[0].request(TEXT, number).then((text) => arrive(text, number));
    else clients[0].shout(TEXT, number);
  }

  function arrive(text, number) {
    if (text !== TEXT) throw new Error(`Wrong answer: ${text}`);
    meter.count++;
    if (++arrivals[number % 1024] < clientCount) return;
    arrivals[number % 1024] = 0;
    if (isSampled(number)) meter.latencies.push(performance.now() - sentAt[number % 1024]);
    send();
  }

  while (clients.length < clientCount) clients.push(await library.connect(port, { echoed: arrive, news: arrive }));
  for (let count = 0; count < inFlight; count++) send();
  await meter.run(warmUp, seconds);
}

if (mode === 'serve') announce(await library.serve());
else await load();
