// One end of a local connection: local server|client NAME [abstract]. Both print the full name, then answer one
// QString with its upper case. The server stays until the client has gone.
#include <QCoreApplication>
#include <QDataStream>
#include <QLocalServer>
#include <QLocalSocket>

#include <iostream>

static int answer(QLocalSocket &socket)
{
    QDataStream stream(&socket);
    stream.setVersion(QDataStream::Qt_5_15);
    QString text;
    do {
        if (!socket.waitForReadyRead())
            return 1;
        stream.startTransaction();
        stream >> text;
    } while (!stream.commitTransaction());
    stream << text.toUpper();
    return socket.waitForDisconnected() ? 0 : 1;
}

int main(int argc, char **argv)
{
    QCoreApplication application(argc, argv);
    const QStringList arguments = application.arguments();
    QLocalServer server;
    QLocalSocket client;
#if QT_VERSION_MAJOR >= 6
    if (arguments.contains("abstract")) {
        server.setSocketOptions(QLocalServer::AbstractNamespaceOption);
        client.setSocketOptions(QLocalSocket::AbstractNamespaceOption);
    }
#endif
    if (arguments[1] == "client") {
        client.connectToServer(arguments[2]);
        std::cout << client.fullServerName().toStdString() << std::endl;
        return answer(client);
    }
    server.listen(arguments[2]);
    std::cout << server.fullServerName().toStdString() << std::endl;
    return server.waitForNewConnection(30'000) ? answer(*server.nextPendingConnection()) : 1;
}
