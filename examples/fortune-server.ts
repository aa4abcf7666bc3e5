// A server that greets each client with a length-prefixed QDataStream block. The C++ stands beside each line.
import { QDataStream, QHostAddress, QObject, QTcpServer } from 'qtnet';

export class FortuneServer extends QObject {
  readonly tcpServer = new QTcpServer(this); // tcpServer = new QTcpServer(this);
  #next = 0;

  constructor(readonly fortunes: readonly string[]) {
    super();
    // if (!tcpServer->listen(QHostAddress::LocalHost)) qFatal("%s", qPrintable(tcpServer->errorString()));
    if (!this.tcpServer.listen(QHostAddress.LocalHost)) throw new Error(this.tcpServer.errorString());
    // connect(tcpServer, &QTcpServer::newConnection, this, &FortuneServer::sendFortune);
    this.tcpServer.newConnection.connect(this, () => this.sendFortune());
  }

  sendFortune(): void {
    const fortune = this.fortunes[this.#next++ % this.fortunes.length] ?? '';
    const body = new QDataStream(); // QByteArray block; QDataStream body(&block, QIODevice::WriteOnly);
    body.setVersion(QDataStream.Qt_4_0); // body.setVersion(QDataStream::Qt_4_0);
    body.write('QString', fortune); // body << fortune;
    const block = body.toBuffer();

    const client = this.tcpServer.nextPendingConnection(); // QTcpSocket *client = tcpServer->nextPendingConnection();
    if (!client) return;
    // connect(client, &QTcpSocket::disconnected, client, &QObject::deleteLater);
    client.disconnected.connect(client, () => client.deleteLater());
    new QDataStream(client).write('quint16', block.length); // QDataStream(client) << quint16(block.size());
    client.write(block); // client->write(block);
    client.disconnectFromHost(); // client->disconnectFromHost();
  }
}
