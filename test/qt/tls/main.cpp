// A TLS client on Qt. Each line of input is a task in JSON, and is answered with a line: the list of what happened.
// The steps are those of test/tls/scenarios.ts.
#include <QCoreApplication>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QMetaEnum>
#include <QSslCipher>
#include <QSslConfiguration>
#include <QSslPreSharedKeyAuthenticator>
#include <QSslSocket>
#include <iostream>

template <typename Enum> static QString nameOf(Enum value) {
  return QMetaEnum::fromType<Enum>().valueToKey(value);
}

class Client {
public:
  QStringList log;

  explicit Client(const QJsonObject &task) : task(task) {
    open();
  }

  void take(const QString &word, const QString &argument) {
    const int port = task["port"].toInt(), msecs = argument.isEmpty() ? 20000 : argument.toInt();
    const auto result = [&](bool value) { log << word + (value ? ": true" : ": false"); };
    if (word == "connect") socket->connectToHostEncrypted("127.0.0.1", port);
    else if (word == "connectPlain") socket->connectToHost("127.0.0.1", port);
    else if (word == "start") socket->startClientEncryption();
    else if (word == "disconnect") socket->disconnectFromHost();
    else if (word == "write") socket->write(argument.toUtf8());
    else if (word == "flush") socket->flush();
    else if (word == "read") log << "read: " + socket->readAll();
    else if (word == "name") socket->setPeerVerifyName(argument);
    else if (word == "waive") on(&QSslSocket::sslErrors, [this] { socket->ignoreSslErrors(); });
    else if (word == "newest") socket->setProtocol(QSsl::TlsV1_3OrLater);
    else if (word == "ciphers") configure([&](auto &settings) { settings.setCiphers(argument); });
    else if (word == "offer") configure([&](auto &settings) { settings.setAllowedNextProtocols({argument.toUtf8()}); });
    else if (word == "psk") usePsk(argument.toUtf8());
    else if (word == "anew") reopen();
    else if (word == "facts") noteFacts();
    else if (word == "errors") noteErrors();
    else if (word == "verify") noteVerification();
    else if (word == "waitForConnected") result(socket->waitForConnected(msecs));
    else if (word == "waitForEncrypted") result(socket->waitForEncrypted(msecs));
    else if (word == "waitForReadyRead") result(socket->waitForReadyRead(msecs));
    else if (word == "waitForBytesWritten") result(socket->waitForBytesWritten(msecs));
    else if (word == "waitForDisconnected") result(socket->waitForDisconnected(msecs));
    else qFatal("Unknown step");
  }

private:
  QJsonObject task;
  QObject sockets, slotContext;
  QSslSocket *socket = nullptr;

  static QList<QSslCertificate> certificatesIn(const QJsonValue &pem) {
    return QSslCertificate::fromData(pem.toString().toLatin1());
  }

  template <typename Signal, typename Slot> void on(Signal signal, Slot slot) {
    QObject::connect(socket, signal, &slotContext, slot);
  }

  template <typename Change> void configure(Change change) {
    QSslConfiguration settings = socket->sslConfiguration();
    change(settings);
    socket->setSslConfiguration(settings);
  }

  void open() {
    socket = new QSslSocket(&sockets);
    configure([this](auto &settings) {
      settings.setCaCertificates(certificatesIn(task["trusted"]));
      settings.setPeerVerifyDepth(task["depth"].toInt());
      settings.setSslOption(QSsl::SslOptionDisableSessionPersistence, false);
    });
    socket->setPeerVerifyName(task["name"].toString());
    QList<QSslError> waived;
    for (const QJsonValue each : task["waived"].toArray()) {
      waived << QSslError(QSslError::SslError(each[0].toInt()), certificatesIn(each[1]).value(0));
    }
    if (!waived.isEmpty()) socket->ignoreSslErrors(waived);
    logSignals();
  }

  void reopen() {
    const QByteArray ticket = socket->sslConfiguration().sessionTicket();
    open();
    configure([&](auto &settings) { settings.setSessionTicket(ticket); });
  }

  void logSignals() {
    on(&QSslSocket::hostFound, [this] { log << "hostFound"; });
    on(&QSslSocket::connected, [this] { log << "connected"; });
    on(&QSslSocket::encrypted, [this] { log << "encrypted"; });
    on(&QSslSocket::disconnected, [this] { log << "disconnected"; });
    on(&QSslSocket::readyRead, [this] { log << "readyRead"; });
    on(&QSslSocket::aboutToClose, [this] { log << "aboutToClose"; });
    on(&QSslSocket::readChannelFinished, [this] { log << "readChannelFinished"; });
    on(&QSslSocket::bytesWritten, [this](qint64 count) { log << QString("bytesWritten(%1)").arg(count); });
    on(&QSslSocket::stateChanged, [this](QAbstractSocket::SocketState state) { log << "stateChanged(" + nameOf(state) + ")"; });
    on(&QSslSocket::errorOccurred, [this](QAbstractSocket::SocketError error) { log << "errorOccurred(" + nameOf(error) + ")"; });
    on(&QSslSocket::modeChanged, [this] { log << "modeChanged(SslClientMode)"; });
    on(&QSslSocket::peerVerifyError, [this](const QSslError &error) { log << "peerVerifyError(" + nameOf(error.error()) + ")"; });
    on(&QSslSocket::sslErrors, [this](const QList<QSslError> &errors) {
      QStringList names;
      for (const QSslError &error : errors) names << nameOf(error.error());
      log << "sslErrors(" + names.join(',') + ")";
    });
    on(&QSslSocket::alertSent, [this](QSsl::AlertLevel level, QSsl::AlertType type) {
      log << QString("alertSent(%1,%2)").arg(int(level)).arg(int(type));
    });
    on(&QSslSocket::alertReceived, [this](QSsl::AlertLevel level, QSsl::AlertType type) {
      log << QString("alertReceived(%1,%2)").arg(int(level)).arg(int(type));
    });
  }

  void usePsk(const QByteArray &identity) {
    on(&QSslSocket::preSharedKeyAuthenticationRequired, [this, identity](QSslPreSharedKeyAuthenticator *authenticator) {
      log << "preSharedKeyAuthenticationRequired(" + authenticator->identityHint() + ")";
      authenticator->setIdentity(identity);
      authenticator->setPreSharedKey("key of " + identity);
    });
  }

  void noteFacts() {
    const QSslConfiguration facts = socket->sslConfiguration();
    const QSslCipher cipher = facts.sessionCipher();
    const QStringList parts = {cipher.name(), QString::number(cipher.usedBits()), QString::number(cipher.protocol()),
                               cipher.protocolString(), QString::number(facts.sessionProtocol()),
                               facts.nextNegotiatedProtocol(), facts.peerCertificate().subjectDisplayName()};
    log << "facts: " + parts.join(',');
  }

  void note(const QList<QSslError> &errors) {
    for (const QSslError &error : errors) {
      log << ("error: " + nameOf(error.error()) + " " + error.certificate().subjectDisplayName()).trimmed();
    }
  }

  void noteErrors() {
    note(socket->sslHandshakeErrors());
  }

  void noteVerification() {
    QSslConfiguration::setDefaultConfiguration(socket->sslConfiguration());
    note(QSslCertificate::verify(certificatesIn(task["chain"]), task["name"].toString()));
  }
};

int main(int argc, char **argv) {
  QCoreApplication application(argc, argv);
  for (std::string line; std::getline(std::cin, line);) {
    const QJsonObject task = QJsonDocument::fromJson(QByteArray::fromStdString(line)).object();
    Client client(task);
    for (const QString &step : task["steps"].toString().split(", ")) client.take(step.section(' ', 0, 0), step.section(' ', 1));
    std::cout << QJsonDocument(QJsonArray::fromStringList(client.log)).toJson(QJsonDocument::Compact).toStdString() << std::endl;
  }
}
