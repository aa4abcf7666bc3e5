// Qt's threaded server: the main thread accepts, and hands each descriptor to a worker.
// Plain JavaScript, so that the workers need no loader.
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { QHostAddress, QTcpServer, QTcpSocket } from 'qtnet';

class ThreadedServer extends QTcpServer {
  workers = [1, 2].map((number) => new Worker(import.meta.filename, { workerData: number }));
  #count = 0;

  // No socket is made here: the descriptor is the worker's from now on, and only the worker closes it.
  incomingConnection(descriptor) {
    this.workers[this.#count++ % this.workers.length].postMessage(descriptor);
  }
}

function serve(descriptor) {
  const socket = new QTcpSocket();
  if (!socket.setSocketDescriptor(descriptor)) throw new Error(socket.errorString());
  socket.readyRead.connect(() => {
    while (socket.canReadLine()) socket.write(`worker ${workerData} got ${socket.readLine()}`);
  });
}

if (isMainThread) {
  const server = new ThreadedServer();
  if (!server.listen(QHostAddress.LocalHost)) throw new Error(server.errorString());
  for (const word of ['one', 'two', 'three']) {
    const client = new QTcpSocket();
    client.connectToHost(QHostAddress.LocalHost, server.serverPort());
    client.write(`${word}\n`);
    console.log((await client.readLineAsync()).toString().trim());
    client.close();
  }
  server.close();
  await Promise.all(server.workers.map((worker) => worker.terminate()));
} else {
  parentPort.on('message', serve);
}
