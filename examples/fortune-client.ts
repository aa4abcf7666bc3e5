// A client that reads one length-prefixed QDataStream block from each connection. The C++ stands beside each line.
import { QAbstractSocket, QDataStream, QObject, QTcpSocket, signal } from 'qtnet';

export class FortuneClient extends QObject {
  readonly received = signal(this, 'received(QString)'); // signals: void received(const QString &fortune);
  readonly #socket = new QTcpSocket(this); // socket = new QTcpSocket(this);
  #blockSize = 0; // quint16 blockSize = 0;

  constructor() {
    super();
    // connect(socket, &QIODevice::readyRead, this, &FortuneClient::readFortune);
    this.#socket.readyRead.connect(this, () => this.readFortune());
    // connect(socket, &QAbstractSocket::errorOccurred, this, [this](QAbstractSocket::SocketError error) { … });
    this.#socket.errorOccurred.connect(this, (error) => {
      if (error !== QAbstractSocket.RemoteHostClosedError) console.error(this.#socket.errorString());
    });
  }

  requestFortune(host: string, port: number): void {
    this.#blockSize = 0; // blockSize = 0;
    this.#socket.abort(); // socket->abort();
    this.#socket.connectToHost(host, port); // socket->connectToHost(host, port);
  }

  readFortune(): void {
    const input = new QDataStream(this.#socket); // QDataStream in(socket);
    input.setVersion(QDataStream.Qt_4_0); // in.setVersion(QDataStream::Qt_4_0);
    if (this.#blockSize === 0) {
      if (this.#socket.bytesAvailable() < 2) return; // if (socket->bytesAvailable() < 2) return;
      this.#blockSize = input.read('quint16'); // in >> blockSize;
    }
    if (this.#socket.bytesAvailable() < this.#blockSize) return; // if (socket->bytesAvailable() < blockSize) return;
    const fortune = input.read('QString'); // QString fortune; in >> fortune;
    this.received.emit(fortune); // emit received(fortune);
  }
}
