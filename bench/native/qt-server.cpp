// qt-server [glib]: an echo server on Qt. Prints its port.
#include <QCoreApplication>
#include <QTcpServer>
#include <QTcpSocket>
#include <cstdio>

int main(int argc, char **argv) {
  if (argc == 1) qputenv("QT_NO_GLIB", "1"); // Qt's own dispatcher is the faster one, though not the default
  QCoreApplication application(argc, argv);
  QTcpServer server;
  server.setListenBacklogSize(4096);
  QObject::connect(&server, &QTcpServer::newConnection, [&server] {
    QTcpSocket *socket = server.nextPendingConnection();
    socket->setSocketOption(QAbstractSocket::LowDelayOption, 1);
    QObject::connect(socket, &QTcpSocket::readyRead, [socket] { socket->write(socket->readAll()); });
    QObject::connect(socket, &QTcpSocket::disconnected, socket, &QObject::deleteLater);
  });
  if (!server.listen(QHostAddress::LocalHost)) return 1;
  std::printf("%d\n", server.serverPort());
  std::fflush(stdout);
  return application.exec();
}
