// A program of which only one runs: single-instance.ts NAME [ARGUMENT…]. A second start hands its arguments to the first,
// which ends when one of them is "quit".
import { QDataStream, QLocalServer, QLocalSocket } from 'qtnet';

const [name = 'qtnet-example', ...args] = process.argv.slice(2);

function handOver(socket: QLocalSocket): void {
  new QDataStream(socket).write('QStringList', args);
  socket.disconnectFromServer();
  console.log('already running');
}

function receive(server: QLocalServer, socket: QLocalSocket): void {
  const stream = new QDataStream(socket);
  socket.readyRead.connect(() => {
    stream.startTransaction();
    const received = stream.read('QStringList');
    if (!stream.commitTransaction()) return;
    console.log(`asked to open: ${received.join(' ')}`);
    if (received.includes('quit')) server.close();
  });
}

function becomeFirst(): void {
  const server = new QLocalServer();
  // Other users are kept out. With this option a socket file that a crash has left behind is replaced, too.
  server.setSocketOptions(QLocalServer.UserAccessOption);
  if (!server.listen(name)) throw new Error(server.errorString());
  server.newConnection.connect(() => {
    const socket = server.nextPendingConnection();
    if (socket) receive(server, socket);
  });
  console.log('first');
}

const socket = new QLocalSocket();
socket.connectToServer(name);
if (socket.waitForConnected()) handOver(socket);
else becomeFirst();
