import { QAbstractSocket, QHostAddress, QTcpServer } from 'qtnet';
import { announce } from './control.js';

const server = new QTcpServer();
server.setListenBacklogSize(4096);
server.newConnection.connect(() => {
  const socket = server.nextPendingConnection();
  socket.setSocketOption(QAbstractSocket.LowDelayOption, 1);
  socket.readyRead.connect(() => socket.write(socket.readAll()));
  socket.disconnected.connect(() => socket.deleteLater());
});
server.listen(QHostAddress.LocalHost);
announce(server.serverPort());
