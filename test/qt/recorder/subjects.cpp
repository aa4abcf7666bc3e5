// The operations and signals of each class under test.
#include "determinism.h"
#include "recording.h"

#include <QHostAddress>
#include <QNetworkDatagram>
#include <QTcpServer>
#include <QTcpSocket>
#include <QUdpSocket>

#include <stdexcept>

namespace {

QString text(const QByteArray &bytes)
{
    return QLatin1String(bytes.constData(), bytes.size()); // with a size, or Qt 5 would stop at a zero byte
}

QString text(const std::string &bytes)
{
    return text(QByteArray::fromStdString(bytes));
}

QByteArray bytes(const QJsonValue &text)
{
    return text.toString().toLatin1();
}

// An optional argument, which is undefined when it is left out.
int numberOr(const QJsonArray &call, int index, int fallback)
{
    return call.at(index).toInt(fallback);
}

// Operations that are the subject's method of that name, by the shape of the call.
#define ACTION(method) COMMAND(#method, subject->method())
#define SETTER(method) COMMAND(#method, subject->method(call[1].toInt()))
#define GETTER(method) QUERY(#method, subject->method())
#define ADDRESS_GETTER(method) QUERY(#method, subject->method().toString())
#define NUMBER_QUERY(method) QUERY(#method, subject->method(call[1].toInt()))

class SocketRecording : public Recording
{
protected:
    SocketRecording(Mode mode, QAbstractSocket *socket) : Recording(mode), subject(socket)
    {
        defineDeviceOperations();
        defineSocketOperations();
        watchSignals();
    }

    // The signals of a socket's destructor are no part of a trace.
    ~SocketRecording() override
    {
        subject->disconnect();
        delete subject;
    }

    QAbstractSocket *const subject;

private:
    void defineDeviceOperations()
    {
        ACTION(close);
        ACTION(startTransaction);
        ACTION(commitTransaction);
        ACTION(rollbackTransaction);
        GETTER(atEnd);
        GETTER(bytesAvailable);
        GETTER(bytesToWrite);
        GETTER(canReadLine);
        GETTER(errorString);
        GETTER(isOpen);
        GETTER(isReadable);
        GETTER(isSequential);
        GETTER(isTextModeEnabled);
        GETTER(isTransactionStarted);
        GETTER(isWritable);
        GETTER(pos);
        GETTER(size);
        NUMBER_QUERY(skip);
        NUMBER_QUERY(waitForBytesWritten);
        NUMBER_QUERY(waitForReadyRead);
        COMMAND("setTextModeEnabled", subject->setTextModeEnabled(call[1].toBool()));
        QUERY("openMode", int(subject->openMode()));
        QUERY("peek", text(subject->peek(call[1].toInt())));
        QUERY("read", text(subject->read(call[1].toInt())));
        QUERY("readAll", text(subject->readAll()));
        QUERY("readLine", text(subject->readLine(numberOr(call, 1, 0))));
        QUERY("write", subject->write(bytes(call[1])));
    }

    void defineSocketOperations()
    {
        ACTION(abort);
        ACTION(disconnectFromHost);
        SETTER(setReadBufferSize);
        GETTER(error);
        GETTER(flush);
        GETTER(isValid);
        GETTER(localPort);
        GETTER(peerPort);
        GETTER(readBufferSize);
        GETTER(socketType);
        GETTER(state);
        ADDRESS_GETTER(localAddress);
        ADDRESS_GETTER(peerAddress);
        NUMBER_QUERY(waitForConnected);
        NUMBER_QUERY(waitForDisconnected);
        QUERY("bind", subject->bind(QHostAddress(call[1].toString()), port(call[2])));
        QUERY("peerName", subject->peerName().toLower()); // undoes uncachedSpelling
        COMMAND("connectToHost",
                subject->connectToHost(uncachedSpelling(call[1].toString()), port(call[2]),
                                       QIODevice::OpenMode(numberOr(call, 3, QIODevice::ReadWrite))));
    }

    void watchSignals()
    {
        using Socket = QAbstractSocket;
        const auto log = [this](const QString &signal, const QString &details = {}) {
            emitted(signal, details + " @" + nameOf(subject->state()));
        };
        QObject::connect(subject, &Socket::hostFound, [=] { log("hostFound"); });
        QObject::connect(subject, &Socket::connected, [=] { log("connected"); });
        QObject::connect(subject, &Socket::disconnected, [=] { log("disconnected"); });
        QObject::connect(subject, &Socket::aboutToClose, [=] { log("aboutToClose"); });
        QObject::connect(subject, &Socket::readChannelFinished, [=] { log("readChannelFinished"); });
        QObject::connect(subject, &Socket::bytesWritten,
                         [=](qint64 count) { log("bytesWritten", QString("(%1)").arg(count)); });
        QObject::connect(subject, &Socket::readyRead,
                         [this, log] { log("readyRead", QString(" available=%1").arg(subject->bytesAvailable())); });
        QObject::connect(subject, &Socket::errorOccurred, [this, log](Socket::SocketError error) {
            log("errorOccurred", QString("(%1: %2)").arg(nameOf(error), subject->errorString()));
        });
        QObject::connect(subject, &Socket::stateChanged,
                         [this](Socket::SocketState state) { emitted("stateChanged", '(' + nameOf(state) + ')'); });
    }

    QString status() const override
    {
        return QString("%1 %2 %3 available=%4 toWrite=%5 %6")
            .arg(nameOf(subject->state()), flag(subject->isOpen(), "open"), flag(subject->isValid(), "valid"),
                 QString::number(subject->bytesAvailable()), QString::number(subject->bytesToWrite()),
                 nameOf(subject->error()));
    }

    void sendPendingWrites() override
    {
        const auto state = subject->state();
        if (state == QAbstractSocket::ConnectedState || state == QAbstractSocket::ClosingState)
            subject->flush();
    }
};

class TcpSocketRecording : public SocketRecording
{
public:
    explicit TcpSocketRecording(Mode mode) : SocketRecording(mode, new QTcpSocket)
    {
        QUERY("peer.accept", peer.accept());
        QUERY("peer.recv", text(peer.recv()));
        COMMAND("peer.send", peer.send(bytes(call[1]).toStdString()));
        COMMAND("peer.shutdown", peer.shutdown());
        COMMAND("peer.close", peer.close());
        COMMAND("peer.reset", peer.reset());
    }
};

class UdpSocketRecording : public SocketRecording
{
public:
    explicit UdpSocketRecording(Mode mode) : SocketRecording(mode, new QUdpSocket)
    {
        QUERY("hasPendingDatagrams", udp()->hasPendingDatagrams());
        QUERY("pendingDatagramSize", udp()->pendingDatagramSize());
        QUERY("receiveDatagram", receiveDatagram(numberOr(call, 1, -1)));
        QUERY("writeDatagram", udp()->writeDatagram(bytes(call[1]), QHostAddress::LocalHost, port("udp")));
        QUERY("peer.recvfrom", receiveAtPeer());
        // Some slots still see the port of a socket that has been closed, which is no longer ours to send to.
        COMMAND("peer.sendto", peer.sendTo(subject->isValid() ? subject->localPort() : 0,
                                           bytes(call[1]).toStdString()));
    }

private:
    QUdpSocket *udp() const { return static_cast<QUdpSocket *>(subject); }

    QJsonValue receiveDatagram(qint64 maxSize)
    {
        const QNetworkDatagram datagram = udp()->receiveDatagram(maxSize);
        return datagram.isValid() ? text(datagram.data()) : QJsonValue();
    }

    QJsonValue receiveAtPeer()
    {
        const auto datagram = peer.recvFrom();
        return datagram ? text(*datagram) : QJsonValue();
    }
};

class TcpServerRecording : public Recording
{
public:
    explicit TcpServerRecording(Mode mode) : Recording(mode)
    {
        ACTION(close);
        ACTION(pauseAccepting);
        ACTION(resumeAccepting);
        SETTER(setMaxPendingConnections);
        GETTER(errorString);
        GETTER(hasPendingConnections);
        GETTER(isListening);
        GETTER(maxPendingConnections);
        GETTER(serverError);
        GETTER(serverPort);
        ADDRESS_GETTER(serverAddress);
        NUMBER_QUERY(waitForNewConnection);
        QUERY("listen", subject->listen(QHostAddress(call[1].toString()), port(call[2])));
        QUERY("nextPendingConnection", nextPendingState());
        // A port that the server has given up may be another program's by now, so the refusal comes from our own.
        QUERY("peer.connect", peer.connect(subject->isListening() ? subject->serverPort() : port("refusing")));
        QObject::connect(subject, &QTcpServer::newConnection, [this] { emitted("newConnection"); });
    }

    ~TcpServerRecording() override { delete subject; }

private:
    QJsonValue nextPendingState()
    {
        const QTcpSocket *socket = subject->nextPendingConnection();
        return socket ? nameOf(socket->state()) : QJsonValue();
    }

    QString status() const override
    {
        return flag(subject->isListening(), "listening") + ' ' + flag(subject->hasPendingConnections(), "pending")
            + ' ' + nameOf(subject->serverError());
    }

    QTcpServer *const subject = new QTcpServer;
};

} // namespace

std::unique_ptr<Recording> startRecording(const QString &subject, Mode mode)
{
    if (subject == "QTcpSocket")
        return std::make_unique<TcpSocketRecording>(mode);
    if (subject == "QUdpSocket")
        return std::make_unique<UdpSocketRecording>(mode);
    if (subject == "QTcpServer")
        return std::make_unique<TcpServerRecording>(mode);
    throw std::invalid_argument("unknown subject " + subject.toStdString());
}
