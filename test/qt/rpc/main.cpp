// An RPC peer on plain Qt, written from docs/rpc-format.md. It serves one connection and exits.
// Usage: rpc length|line VERSION [PORT]. With a port it connects; without one it listens and prints its port.
#include <QCoreApplication>
#include <QDataStream>
#include <QTcpServer>
#include <QTcpSocket>
#include <QVariant>
#include <QtEndian>
#include <cstdio>

namespace {

constexpr int patience = 30000;

class Peer {
public:
    Peer(QTcpSocket &socket, bool usesLines, int version) : socket(socket), usesLines(usesLines), version(version) {}

    void run() {
        call(signalName("hello(QString)"), {QString("Qt %1").arg(QT_VERSION_MAJOR)});
        while (socket.waitForReadyRead(patience)) {
            QByteArray body;
            while (takeBody(body)) receive(body);
        }
    }

private:
    QString signalName(const QString &signature) const { return usesLines ? "2" + signature : signature; }

    void call(const QString &name, const QVariantList &args) {
        QByteArray body;
        QDataStream out(&body, QIODevice::WriteOnly);
        out.setVersion(version);
        out << name << quint8(args.size());
        for (const QVariant &arg : args) out << arg;
        for (int i = int(args.size()); i < (usesLines ? 8 : 7); i++) out << QVariant();
        if (usesLines) {
            socket.write(body.replace("\\", "\\\\").replace("\n", "\\n") + '\n');
        } else {
            QByteArray size(4, 0);
            qToLittleEndian<quint32>(body.size(), size.data());
            socket.write(size + body);
        }
    }

    bool takeBody(QByteArray &body) {
        if (!usesLines) {
            if (socket.bytesAvailable() < 4) return false;
            const qint64 size = qFromLittleEndian<quint32>(socket.peek(4).constData());
            if (socket.bytesAvailable() < 4 + size) return false;
            body = socket.read(4 + size).mid(4);
            return true;
        }
        if (!socket.canReadLine()) return false;
        const QByteArray line = socket.readLine();
        body.clear();
        for (int i = 0; i + 1 < line.size(); i++) {
            if (line[i] != '\\') body += line[i];
            else body += line[++i] == 'n' ? '\n' : '\\';
        }
        return true;
    }

    void receive(const QByteArray &body) {
        QDataStream in(body);
        in.setVersion(version);
        QString name;
        quint8 count;
        in >> name >> count;
        QVariantList args;
        for (QVariant arg; args.size() < count; args << arg) in >> arg;
        if (in.status() != QDataStream::Ok) qFatal("Cannot read a call of %s", qPrintable(name));
        dispatch(name, args);
    }

    /** Like a slot under libqxt, it takes exactly these types. */
    static bool has(const QVariantList &args, const QList<int> &types) {
        QList<int> actual;
        for (const QVariant &arg : args) actual << arg.userType();
        return actual == types;
    }

    void dispatch(const QString &name, const QVariantList &args) {
        using T = QMetaType;
        if (name == signalName("shout(QString,uint)") && has(args, {T::QString, T::UInt})) {
            call(signalName("shouted(QString,qint64)"), {args[0].toString().toUpper(), -args[1].toLongLong()});
        } else if (name == "mirror") {
            call("mirrored", args);
        } else if (name == "ask" && has(args, {T::QString, T::QVariantList})) {
            call("qtnet.request", {++lastRequest, args[0], args[1]});
        } else if (name == "qtnet.request" && has(args, {T::Int, T::QString, T::QVariantList})) {
            answer(args[0].toInt(), args[1].toString(), args[2].toList());
        } else if (name == "qtnet.resolve" && has(args, {T::Int, T::QVariantList})) {
            call("answered", {args[0].toInt() == lastRequest, args[1].toList().value(0)});
        } else if (name == "qtnet.reject" && has(args, {T::Int, T::QString, T::QString})) {
            call("refused", {args[0].toInt() == lastRequest, args[1], args[2]});
        } else {
            qFatal("No slot for %s with these arguments", qPrintable(name));
        }
    }

    void answer(int id, const QString &name, const QVariantList &args) {
        if (name == "add(int,double)" && has(args, {QMetaType::Int, QMetaType::Double})) {
            call("qtnet.resolve", {id, QVariant(QVariantList{args[0].toInt() + args[1].toDouble()})});
        } else {
            call("qtnet.reject", {id, QString("NoSuchSlot"), "Qt has no " + name});
        }
    }

    QTcpSocket &socket;
    const bool usesLines;
    const int version;
    int lastRequest = 0;
};

}  // namespace

int main(int argc, char **argv) {
    QCoreApplication app(argc, argv);
    const QStringList args = app.arguments();
    QTcpServer server;
    QTcpSocket client;
    if (args.size() > 3) {
        client.connectToHost(QHostAddress::LocalHost, args[3].toUShort());
        if (!client.waitForConnected(patience)) return 1;
    } else {
        if (!server.listen(QHostAddress::LocalHost)) return 1;
        std::printf("%d\n", server.serverPort());
        std::fflush(stdout);
        if (!server.waitForNewConnection(patience)) return 1;
    }
    QTcpSocket &socket = args.size() > 3 ? client : *server.nextPendingConnection();
    Peer(socket, args[1] == "line", args[2].toInt()).run();
    return socket.error() == QAbstractSocket::RemoteHostClosedError ? 0 : 1;
}
