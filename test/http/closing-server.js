// A worker that answers each request at its head, while the test's thread blocks. It is then told how to close the first
// connection, and sets `closed` once it has.
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { parentPort, workerData } from 'node:worker_threads';

const { tls, closed } = workerData;
const server = (tls ? https : http).createServer(tls ?? {}, ({ url, socket }, response) =>
  url === '/endless' ? socket.write('HTTP/1.1 200 OK\r\n\r\npart') : response.end('safe'),
);
server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));

const [[how], [plain], [{ socket }]] = await Promise.all([
  once(parentPort, 'message'),
  once(server, 'connection'),
  once(server, 'request'),
]);
await (how === 'reset' ? once(plain.resetAndDestroy(), 'close') : once(socket.end(), 'finish'));
Atomics.store(closed, 0, 1);
Atomics.notify(closed, 0);
