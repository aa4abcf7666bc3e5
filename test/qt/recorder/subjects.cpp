// The operations and signals of the TCP and UDP classes.
#include "determinism.h"
#include "subjects.h"

#include <QHostAddress>
#include <QNetworkDatagram>
#include <QTcpServer>
#include <QTcpSocket>
#include <QUdpSocket>

#include <stdexcept>

namespace {

class SocketRecording : public DeviceRecording<QAbstractSocket>
{
protected:
    SocketRecording(Mode mode, QAbstractSocket *socket) : DeviceRecording(mode, socket)
    {
        ACTION(disconnectFromHost);
        GETTER(localPort);
        GETTER(peerPort);
        GETTER(socketType);
        ADDRESS_GETTER(localAddress);
        ADDRESS_GETTER(peerAddress);
        QUERY("bind", subject->bind(QHostAddress(call[1].toString()), port(call[2])));
        QUERY("peerName", subject->peerName().toLower()); // undoes uncachedSpelling
        COMMAND("connectToHost",
                subject->connectToHost(uncachedSpelling(call[1].toString()), port(call[2]),
                                       QIODevice::OpenMode(numberOr(call, 3, QIODevice::ReadWrite))));
        QObject::connect(subject, &QAbstractSocket::hostFound,
                         [this] { emitted("hostFound", " @" + stateName(subject->state())); });
    }
};

class TcpSocketRecording : public SocketRecording
{
public:
    explicit TcpSocketRecording(Mode mode) : SocketRecording(mode, new QTcpSocket)
    {
        definePeerOperations();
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

class TcpServerRecording : public ServerRecording<QTcpServer>
{
public:
    explicit TcpServerRecording(Mode mode) : ServerRecording(mode)
    {
        ACTION(pauseAccepting);
        ACTION(resumeAccepting);
        GETTER(serverPort);
        ADDRESS_GETTER(serverAddress);
        QUERY("listen", subject->listen(QHostAddress(call[1].toString()), port(call[2])));
        // A port that the server has given up may be another program's by now, so the refusal comes from our own.
        QUERY("peer.connect", peer.connect(subject->isListening() ? subject->serverPort() : port("refusing")));
    }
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
    if (auto recording = startLocalRecording(subject, mode))
        return recording;
    throw std::invalid_argument("unknown subject " + subject.toStdString());
}
