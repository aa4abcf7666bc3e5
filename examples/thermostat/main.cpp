// The Qt program of docs/tutorial.md, for Qt 5.15 or 6. It knows nothing of Node.
// Each client gets a pretend room of its own. The program reports the room's temperature, and accepts a target for it.
#include <QCoreApplication>
#include <QDataStream>
#include <QTcpServer>
#include <QTcpSocket>
#include <QTextStream>
#include <QTimer>

class Room : public QObject {
public:
  explicit Room(QTcpSocket *socket) : QObject(socket), in(socket), out(socket) {
    in.setVersion(QDataStream::Qt_5_15);
    out.setVersion(QDataStream::Qt_5_15);
    connect(socket, &QTcpSocket::readyRead, this, &Room::readTargets);
    connect(socket, &QTcpSocket::disconnected, &timer, &QTimer::stop);
    connect(socket, &QTcpSocket::disconnected, socket, &QObject::deleteLater);
    connect(&timer, &QTimer::timeout, this, &Room::approachTarget);
    timer.start(200);
    report();
  }

private:
  void report() {
    out << name << celsius; // a QString and a double
  }

  void readTargets() {
    for (;;) {
      double wanted;
      in.startTransaction();
      in >> wanted; // a double
      if (!in.commitTransaction()) return;
      target = wanted;
    }
  }

  void approachTarget() {
    if (celsius == target) return;
    celsius = qBound(celsius - 1, target, celsius + 1);
    report();
  }

  QDataStream in;
  QDataStream out; // a stream whose read has run out of bytes refuses to write
  QTimer timer;
  QString name = "Kitchen";
  double celsius = 18.5;
  double target = celsius;
};

int main(int argc, char *argv[]) {
  QCoreApplication app(argc, argv);
  QTcpServer server;
  QObject::connect(&server, &QTcpServer::newConnection, [&] {
    while (QTcpSocket *socket = server.nextPendingConnection()) new Room(socket);
  });
  if (!server.listen(QHostAddress::LocalHost, 7400)) {
    QTextStream(stderr) << server.errorString() << Qt::endl;
    return 1;
  }
  QTextStream(stdout) << "Listening on port " << server.serverPort() << Qt::endl;
  return app.exec();
}
