// Checks and echoes messages. Each message from its parent is answered with its counts and its usage.
import { QHostAddress, QTcpServer } from 'qtnet';
import { Sequence } from './traffic.js';
import { usage } from './usage.js';

/** Each port has ephemeral ports of its own to be reached from, so that TIME_WAIT does not use them up. */
const PORTS = 32;
const counts = { opened: 0, closed: 0, messages: 0, bytes: 0 };

function serve(socket) {
  const sequence = new Sequence();
  const number = counts.opened++;
  socket.readyRead.connect(() => {
    for (let message = sequence.read(socket); message; message = sequence.read(socket)) {
      counts.messages++;
      counts.bytes += message.length;
      socket.write(message);
    }
  });
  socket.disconnected.connect(() => {
    if (socket.bytesAvailable() > 0) throw new Error('A connection ended inside a message');
    counts.closed++;
    // The rest is left to the collector.
    if (number % 2 === 0) socket.deleteLater();
  });
}

function listen() {
  const server = new QTcpServer();
  server.setListenBacklogSize(1024);
  server.newConnection.connect(() => serve(server.nextPendingConnection()));
  server.acceptError.connect(() => {
    throw new Error(`Cannot accept: ${server.errorString()}`);
  });
  if (!server.listen(QHostAddress.LocalHost)) throw new Error(server.errorString());
  return server.serverPort();
}

process.on('disconnect', () => process.exit());
process.on('message', async () => process.send({ counts, usage: await usage() }));
process.send(Array.from({ length: PORTS }, listen));
