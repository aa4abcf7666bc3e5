// The operations and signals that the classes under test share.
#pragma once

#include "recording.h"

#include <QAbstractSocket>

inline QString text(const QByteArray &bytes)
{
    return QLatin1String(bytes.constData(), bytes.size()); // with a size, or Qt 5 would stop at a zero byte
}

inline QString text(const std::string &bytes)
{
    return text(QByteArray::fromStdString(bytes));
}

inline QByteArray bytes(const QJsonValue &text)
{
    return text.toString().toLatin1();
}

// An optional argument, which is undefined when it is left out.
inline int numberOr(const QJsonArray &call, int index, int fallback)
{
    return call.at(index).toInt(fallback);
}

// Operations that are the subject's method of that name, by the shape of the call.
#define ACTION(method) COMMAND(#method, subject->method())
#define SETTER(method) COMMAND(#method, subject->method(call[1].toInt()))
#define GETTER(method) QUERY(#method, subject->method())
#define ADDRESS_GETTER(method) QUERY(#method, subject->method().toString())
#define NUMBER_QUERY(method) QUERY(#method, subject->method(call[1].toInt()))

inline QString stateName(int state)
{
    return nameOf(QAbstractSocket::SocketState(state));
}

inline QString errorName(int error)
{
    return nameOf(QAbstractSocket::SocketError(error));
}

// What a QAbstractSocket and a QLocalSocket share. States and errors go by the names of the former.
template <typename Socket>
class DeviceRecording : public Recording
{
protected:
    DeviceRecording(Mode mode, Socket *socket) : Recording(mode), subject(socket)
    {
        defineDeviceOperations();
        defineSocketOperations();
        watchSignals();
    }

    // The signals of a socket's destructor are no part of a trace.
    ~DeviceRecording() override
    {
        subject->disconnect();
        delete subject;
    }

    void definePeerOperations()
    {
        QUERY("peer.accept", peer.accept());
        QUERY("peer.recv", text(peer.recv()));
        COMMAND("peer.send", peer.send(bytes(call[1]).toStdString()));
        COMMAND("peer.shutdown", peer.shutdown());
        COMMAND("peer.close", peer.close());
        COMMAND("peer.reset", peer.reset());
    }

    Socket *const subject;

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
        SETTER(setReadBufferSize);
        GETTER(error);
        GETTER(flush);
        GETTER(isValid);
        GETTER(readBufferSize);
        GETTER(state);
        NUMBER_QUERY(waitForConnected);
        NUMBER_QUERY(waitForDisconnected);
    }

    void watchSignals()
    {
        const auto log = [this](const QString &signal, const QString &details = {}) {
            emitted(signal, details + " @" + stateName(subject->state()));
        };
        QObject::connect(subject, &Socket::connected, [=] { log("connected"); });
        QObject::connect(subject, &Socket::disconnected, [=] { log("disconnected"); });
        QObject::connect(subject, &Socket::aboutToClose, [=] { log("aboutToClose"); });
        QObject::connect(subject, &Socket::readChannelFinished, [=] { log("readChannelFinished"); });
        QObject::connect(subject, &Socket::bytesWritten,
                         [=](qint64 count) { log("bytesWritten", QString("(%1)").arg(count)); });
        QObject::connect(subject, &Socket::readyRead,
                         [this, log] { log("readyRead", QString(" available=%1").arg(subject->bytesAvailable())); });
        QObject::connect(subject, &Socket::errorOccurred, [this, log](int error) {
            log("errorOccurred", QString("(%1: %2)").arg(errorName(error), subject->errorString()));
        });
        QObject::connect(subject, &Socket::stateChanged,
                         [this](int state) { emitted("stateChanged", '(' + stateName(state) + ')'); });
    }

    QString status() const override
    {
        return QString("%1 %2 %3 available=%4 toWrite=%5 %6")
            .arg(stateName(subject->state()), flag(subject->isOpen(), "open"), flag(subject->isValid(), "valid"),
                 QString::number(subject->bytesAvailable()), QString::number(subject->bytesToWrite()),
                 errorName(subject->error()));
    }

    void sendPendingWrites() override
    {
        const auto state = subject->state();
        if (state == Socket::ConnectedState || state == Socket::ClosingState)
            subject->flush();
    }
};

template <typename Server>
class ServerRecording : public Recording
{
protected:
    explicit ServerRecording(Mode mode) : Recording(mode)
    {
        ACTION(close);
        SETTER(setMaxPendingConnections);
        GETTER(errorString);
        GETTER(hasPendingConnections);
        GETTER(isListening);
        GETTER(maxPendingConnections);
        GETTER(serverError);
        NUMBER_QUERY(waitForNewConnection);
        QUERY("nextPendingConnection", nextPendingState());
        QObject::connect(subject, &Server::newConnection, [this] { emitted("newConnection"); });
    }

    ~ServerRecording() override { delete subject; }

    Server *const subject = new Server;

private:
    QJsonValue nextPendingState()
    {
        const auto *socket = subject->nextPendingConnection();
        return socket ? stateName(socket->state()) : QJsonValue();
    }

    QString status() const override
    {
        return flag(subject->isListening(), "listening") + ' ' + flag(subject->hasPendingConnections(), "pending")
            + ' ' + nameOf(subject->serverError());
    }
};

// Null for any other subject.
std::unique_ptr<Recording> startLocalRecording(const QString &subject, Mode mode);
