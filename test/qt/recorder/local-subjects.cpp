// The operations and signals of QLocalSocket and QLocalServer.
#include "subjects.h"

#include <QDir>
#include <QLocalServer>
#include <QLocalSocket>

namespace {

// The far end's folder differs from run to run.
QString withoutFolder(QString path)
{
    return path.replace(QDir::tempPath(), "$TMPDIR");
}

class LocalSocketRecording : public DeviceRecording<QLocalSocket>
{
public:
    explicit LocalSocketRecording(Mode mode) : DeviceRecording(mode, new QLocalSocket)
    {
        peer.becomeLocal();
        definePeerOperations();
        ACTION(disconnectFromServer);
        GETTER(serverName);
        QUERY("fullServerName", withoutFolder(subject->fullServerName()));
        COMMAND("setServerName", subject->setServerName(call[1].toString()));
        COMMAND("connectToServer",
                subject->connectToServer(call[1].toString(), QIODevice::OpenMode(numberOr(call, 2, QIODevice::ReadWrite))));
    }
};

class LocalServerRecording : public ServerRecording<QLocalServer>
{
public:
    explicit LocalServerRecording(Mode mode) : ServerRecording(mode)
    {
        peer.becomeLocal();
        GETTER(serverName);
        QUERY("fullServerName", withoutFolder(subject->fullServerName()));
        QUERY("listen", subject->listen(call[1].toString()));
        QUERY("removeServer", QLocalServer::removeServer(call[1].toString()));
        COMMAND("setSocketOptions", subject->setSocketOptions(QLocalServer::SocketOptions(call[1].toInt())));
        QUERY("peer.connect", peer.connectLocal(subject->fullServerName().toStdString()));
    }
};

} // namespace

std::unique_ptr<Recording> startLocalRecording(const QString &subject, Mode mode)
{
    if (subject == "QLocalSocket")
        return std::make_unique<LocalSocketRecording>(mode);
    if (subject == "QLocalServer")
        return std::make_unique<LocalServerRecording>(mode);
    return nullptr;
}
