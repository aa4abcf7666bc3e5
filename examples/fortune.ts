// Runs the fortune server and its client, which are ported line for line from C++.
import { FortuneClient } from './fortune-client.js';
import { FortuneServer } from './fortune-server.js';

const server = new FortuneServer(['A short read is in your future.', 'Your next packet will arrive in order.']);
const client = new FortuneClient();

for (let i = 0; i < 3; i++) {
  client.requestFortune('127.0.0.1', server.tcpServer.serverPort());
  const [fortune] = await client.received.nextEmission();
  console.log(fortune);
}

client.destroy();
server.destroy();
