// A worker that plays a proxy from scripts, so that it answers while the test's thread blocks. See mock.ts.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { parentPort, workerData as scripts } from 'node:worker_threads';

const heard = [];
let latest;

// Sent back unchanged, a datagram for a peer reads as one from that peer. Junk goes first.
const relay = createSocket('udp4').bind(0, '127.0.0.1');
relay.on('message', (packet, { address, port }) => {
  const fragment = Buffer.from(packet).fill(1, 2, 3);
  for (const reply of [Buffer.of(0), fragment, packet]) relay.send(reply, port, address);
});
await once(relay, 'listening');

async function send(socket, text, dribbles) {
  const { port } = relay.address();
  const bytes = Buffer.from(text.replace('{relay}', String.fromCharCode(port >> 8, port & 255)), 'latin1');
  if (!dribbles) return socket.write(bytes);
  for (const byte of bytes) await setTimeout(1, socket.write(Buffer.of(byte)));
}

function flood(socket, text) {
  socket.write(text.repeat(1000), (error) => error || setImmediate(flood, socket, text));
}

const server = createServer({ noDelay: true }, (socket) => {
  const { replies, then = 'echo', floodWith, dribbles } = scripts[Math.min(heard.length, scripts.length - 1)];
  const messages = [];
  heard.push(messages);
  latest = socket;
  socket.on('error', () => socket.destroy());
  socket.on('data', async (data) => {
    if (messages.length >= replies.length) return then === 'echo' && socket.write(data);
    const isLast = messages.push(data.toString('latin1')) === replies.length;
    await send(socket, replies[messages.length - 1], dribbles);
    if (isLast && then === 'close') socket.end();
    if (isLast && floodWith) flood(socket, floodWith);
  });
}).listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));

parentPort.on('message', (text) => {
  if (text === null) latest.end();
  else if (text !== '') void send(latest, text, true);
  parentPort.postMessage(heard);
});
