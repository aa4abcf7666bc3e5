// Qt 3's blocking socket: a stream and a datagram, with no event loop.
import { QHostAddress, QSocketDevice } from 'qtnet';

const bytes = Buffer.alloc(100);

using listener = new QSocketDevice();
if (!listener.bind(QHostAddress.LocalHost, 0) || !listener.listen()) throw new Error(listener.errorString());
using client = new QSocketDevice();
if (!client.connect(QHostAddress.LocalHost, listener.port())) throw new Error(client.errorString());
using peer = QSocketDevice.fromDescriptor(listener.accept());
client.writeBlock('over TCP');
console.log(bytes.toString('utf8', 0, peer.readBlock(bytes)));

using receiver = new QSocketDevice(QSocketDevice.Datagram);
using sender = new QSocketDevice(QSocketDevice.Datagram);
if (!receiver.bind(QHostAddress.LocalHost, 0)) throw new Error(receiver.errorString());
sender.writeBlock('over UDP', QHostAddress.LocalHost, receiver.port());
console.log(bytes.toString('utf8', 0, receiver.readBlock(bytes)), 'from', receiver.peerAddress().toString());
