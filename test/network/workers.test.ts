import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { QTcpServer } from 'qtnet';
import { expect, test } from 'vitest';
import { defer } from '../support/scope.js';
import { connecting, listening } from '../support/sockets.js';

test('descriptors handed to a worker lose no byte, and are closed once', async () => {
  const worker = new Worker(new URL('fixtures/echo-worker.js', import.meta.url));
  defer(() => worker.terminate());
  class Handing extends QTcpServer {
    protected override incomingConnection(descriptor: number) {
      worker.postMessage(descriptor);
    }
  }
  const port = listening(new Handing()).serverPort();
  const results = await Promise.all(
    Array.from({ length: 20 }, async () => {
      const [client, data] = [connecting(port), randomBytes(200_000)];
      client.write(data);
      const isWhole = (await client.readExactly(data.length)).equals(data);
      client.close();
      return isWhole;
    }),
  );
  expect(results).toEqual(Array(20).fill(true));

  // The numbers are ours again. If the worker closed them a second time when it ends, these would die.
  worker.postMessage('answer when idle');
  await once(worker, 'message');
  const servers = Array.from({ length: 40 }, () => listening());
  await worker.terminate();
  expect(servers.filter((server) => !connecting(server.serverPort()).waitForConnected())).toEqual([]);
});
