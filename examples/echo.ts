// An echo server and its client, in Qt's style: signals, slots and no promises.
import { QAbstractSocket, QHostAddress, QTcpServer, QTcpSocket } from 'qtnet';

const server = new QTcpServer();
server.newConnection.connect(() => {
  const socket = server.nextPendingConnection();
  if (!socket) return;
  socket.readyRead.connect(() => socket.write(socket.readAll()));
  socket.disconnected.connect(() => socket.deleteLater());
});
if (!server.listen(QHostAddress.LocalHost)) throw new Error(server.errorString());

const client = new QTcpSocket();
client.stateChanged.connect((state) => console.log(QAbstractSocket.SocketState[state]));
client.connected.connect(() => client.write('hello\n'));
client.readyRead.connect(() => {
  if (!client.canReadLine()) return;
  console.log(`echo: ${client.readLine().toString().trim()}`);
  client.disconnectFromHost();
});
client.disconnected.connect(() => server.close());
client.connectToHost(QHostAddress.LocalHost, server.serverPort());
