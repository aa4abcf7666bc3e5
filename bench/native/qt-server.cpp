// qt-server [--glib | --tls PEM_FILE]: an echo server on Qt. Prints its port.
#include <QCoreApplication>
#include <QFile>
#include <QSslKey>
#include <QSslServer>
#include <QTcpSocket>
#include <cstdio>

static QTcpServer *tlsServer(const char *path) {
  QFile file(path);
  const QByteArray pem = file.open(QFile::ReadOnly) ? file.readAll() : QByteArray();
  QSslConfiguration settings = QSslConfiguration::defaultConfiguration();
  settings.setLocalCertificate(QSslCertificate(pem));
  settings.setPrivateKey(QSslKey(pem, QSsl::Ec));
  settings.setPeerVerifyMode(QSslSocket::VerifyNone);
  settings.setCaCertificates({}); // Qt would load the system's anew for each connection
  auto *server = new QSslServer(qApp);
  server->setSslConfiguration(settings);
  server->setMaxPendingConnections(4096);
  return server;
}

int main(int argc, char **argv) {
  if (argc != 2) qputenv("QT_NO_GLIB", "1"); // Qt's own dispatcher is the faster one, though not the default
  QCoreApplication application(argc, argv);
  QTcpServer *server = argc == 3 ? tlsServer(argv[2]) : new QTcpServer(&application);
  server->setListenBacklogSize(4096);
  QObject::connect(server, &QTcpServer::pendingConnectionAvailable, [server] {
    QTcpSocket *socket = server->nextPendingConnection();
    socket->setSocketOption(QAbstractSocket::LowDelayOption, 1);
    QObject::connect(socket, &QTcpSocket::readyRead, [socket] { socket->write(socket->readAll()); });
    QObject::connect(socket, &QTcpSocket::disconnected, socket, &QObject::deleteLater);
  });
  if (!server->listen(QHostAddress::LocalHost)) return 1;
  std::printf("%d\n", server->serverPort());
  std::fflush(stdout);
  return application.exec();
}
