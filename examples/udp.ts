// A UDP service that answers each datagram in upper case, and a client that asks once.
import { QHostAddress, QUdpSocket } from 'qtnet';

const service = new QUdpSocket();
if (!service.bind(QHostAddress.LocalHost)) throw new Error(service.errorString());
service.readyRead.connect(() => {
  while (service.hasPendingDatagrams()) {
    const datagram = service.receiveDatagram();
    service.writeDatagram(datagram.makeReply(datagram.data().toString().toUpperCase()));
  }
});

const client = new QUdpSocket();
client.readyRead.connect(() => {
  const answer = client.receiveDatagram();
  console.log(`${answer.senderAddress().toString()} says ${answer.data().toString()}`);
  client.close();
  service.close();
});
client.connectToHost(QHostAddress.LocalHost, service.localPort());
client.write('hello');
