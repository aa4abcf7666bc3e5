// A listener in each worker, all on one port. With SO_REUSEPORT, Linux spreads the clients among them.
// Plain JavaScript, so that the workers need no loader.
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { QHostAddress, QTcpServer, QTcpSocket, SO_REUSEPORT, SOL_SOCKET } from 'qtnet';

function listen({ name, port }) {
  const server = new QTcpServer();
  server.setRawSocketOption(SOL_SOCKET, SO_REUSEPORT, true);
  server.newConnection.connect(() => {
    const socket = server.nextPendingConnection();
    socket.write(`${name}\n`);
    socket.disconnectFromHost();
  });
  if (!server.listen(QHostAddress.LocalHost, port)) throw new Error(server.errorString());
  parentPort.postMessage(server.serverPort());
}

if (isMainThread) {
  const workers = [];
  let port = 0;
  for (const name of ['first', 'second']) {
    workers.push(new Worker(import.meta.filename, { workerData: { name, port } }));
    [port] = await once(workers.at(-1), 'message');
  }

  const names = new Set();
  for (let count = 0; count < 40; count++) {
    const client = new QTcpSocket();
    client.connectToHost(QHostAddress.LocalHost, port);
    names.add((await client.readLineAsync()).toString().trim());
    client.close();
  }
  console.log(`answered by: ${[...names].sort().join(', ')}`);
  await Promise.all(workers.map((worker) => worker.terminate()));
} else {
  listen(workerData);
}
