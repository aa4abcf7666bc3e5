// Finds a service by asking a subnet's broadcast address: discovery.ts [INTERFACE]. Without an interface it stays on loopback.
import { QHostAddress, QNetworkInterface, QUdpSocket } from 'qtnet';

const service = new QUdpSocket();
if (!service.bind(QHostAddress.AnyIPv4)) throw new Error(service.errorString());
service.readyRead.connect(() => {
  while (service.hasPendingDatagrams()) {
    const question = service.receiveDatagram();
    if (question.data().toString() === 'who is there?') service.writeDatagram(question.makeReply('boiler'));
  }
});

const network = QNetworkInterface.interfaceFromName(process.argv[2] ?? 'lo');
const targets = network
  .addressEntries()
  .map((entry) => entry.broadcast())
  .filter((address) => !address.isNull());
if (!(network.flags() & QNetworkInterface.IsUp) || targets.length === 0)
  throw new Error('That interface cannot broadcast');

const client = new QUdpSocket();
client.bind(QHostAddress.AnyIPv4);
for (const target of targets) {
  console.log(`asking ${target.toString()} on ${network.name()}`);
  client.writeDatagram('who is there?', target, service.localPort());
}
if (await client.waitForReadyReadAsync(5000)) {
  const answer = client.receiveDatagram();
  console.log(`${answer.data().toString()} is at ${answer.senderAddress().toString()}`);
}
client.close();
service.close();
