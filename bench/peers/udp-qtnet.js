import { QHostAddress, QUdpSocket } from 'qtnet';
import { announce } from './control.js';

let bytes = 0;
const socket = new QUdpSocket();
socket.readyRead.connect(() => {
  while (socket.hasPendingDatagrams()) bytes += socket.receiveDatagram().data().length;
});
socket.bind(QHostAddress.LocalHost);
announce(socket.localPort(), () => bytes / 64);
