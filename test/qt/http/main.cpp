// Makes the requests of a plan with Qt's QNetworkAccessManager and prints what came of them.
// The plan is JSON, in the only argument. client.ts defines both, and does the same with qtnet.
#include <QtCore>
#include <QtNetwork>

class Jar : public QNetworkCookieJar {
 public:
  using QNetworkCookieJar::allCookies;
};

static QByteArray bytes(const QJsonValue &value) { return value.toString().toUtf8(); }

static QHttpMultiPart *makeForm(const QJsonArray &parts, QObject *parent) {
  auto *form = new QHttpMultiPart(QHttpMultiPart::FormDataType, parent);
  form->setBoundary("edge");
  for (const QJsonValue given : parts) {
    QHttpPart part;
    part.setHeader(QNetworkRequest::ContentDispositionHeader, given["disposition"].toString());
    if (given["isDevice"].toBool()) {
      auto *device = new QBuffer(form);
      device->setData(bytes(given["body"]));
      device->open(QIODevice::ReadOnly);
      part.setBodyDevice(device);
    } else {
      part.setBody(bytes(given["body"]));
    }
    form->append(part);
  }
  return form;
}

static QNetworkRequest makeRequest(const QJsonValue &step, const QJsonValue &plan) {
  QNetworkRequest request{QUrl(step["url"].toString())};
  request.setAttribute(QNetworkRequest::Http2AllowedAttribute, false);
  const QJsonObject headers = step["headers"].toObject();
  for (const QString &name : headers.keys()) request.setRawHeader(name.toUtf8(), bytes(headers[name]));
  if (step["policy"].isDouble()) request.setAttribute(QNetworkRequest::RedirectPolicyAttribute, step["policy"].toInt());
  if (step["threshold"].isDouble()) request.setDecompressedSafetyCheckThreshold(step["threshold"].toInt());
  request.setTransferTimeout(step["timeout"].toInt());
  request.setPeerVerifyName(step["peerVerifyName"].toString());
  if (plan["authority"].isString()) {
    QSslConfiguration configuration = request.sslConfiguration();
    configuration.setCaCertificates(QSslCertificate::fromData(bytes(plan["authority"])));
    request.setSslConfiguration(configuration);
  }
  return request;
}

static QNetworkReply *send(QNetworkAccessManager &manager, const QJsonValue &step, const QJsonValue &plan) {
  const QNetworkRequest request = makeRequest(step, plan);
  const QString method = step["method"].toString("GET");
  if (step["parts"].isArray()) return manager.post(request, makeForm(step["parts"].toArray(), &manager));
  if (method == "GET") return manager.get(request);
  if (method == "HEAD") return manager.head(request);
  if (method == "DELETE") return manager.deleteResource(request);
  if (method == "POST") return manager.post(request, bytes(step["body"]));
  if (method == "PUT") return manager.put(request, bytes(step["body"]));
  return manager.sendCustomRequest(request, method.toUtf8(), bytes(step["body"]));
}

static void logSignals(QNetworkReply *reply, const QJsonValue &step, QStringList &log) {
  const auto note = [&log](const char *name) { return [&log, name] { log << name; }; };
  QObject::connect(reply, &QNetworkReply::redirected, note("redirected"));
  QObject::connect(reply, &QNetworkReply::errorOccurred, note("errorOccurred"));
  QObject::connect(reply, &QNetworkReply::finished, note("finished"));
  QObject::connect(reply, &QNetworkReply::sslErrors, [&log, reply, step] {
    log << "sslErrors";
    if (step["ignoresSslErrors"].toBool()) reply->ignoreSslErrors();
  });
  QObject::connect(reply, &QNetworkReply::encrypted, [&log, reply, step] {
    log << "encrypted " + reply->sslConfiguration().peerCertificate().subjectInfo(QSslCertificate::CommonName).join("");
    if (step["abortsWhenEncrypted"].toBool()) reply->abort();
  });
}

static QString summarize(QNetworkReply *reply) {
  const QByteArray body = reply->isOpen() ? reply->readAll() : QByteArray();
  return QStringList{QMetaEnum::fromType<QNetworkReply::NetworkError>().valueToKey(reply->error()),
                     QString::number(reply->attribute(QNetworkRequest::HttpStatusCodeAttribute).toInt()),
                     reply->url().path(), QString::fromUtf8(reply->rawHeader("X-A")),
                     body.size() > 100 ? QString::number(body.size()) : QString::fromUtf8(body)}
      .join('|');
}

int main(int argc, char **argv) {
  QCoreApplication application(argc, argv);
  const QJsonValue plan = QJsonDocument::fromJson(argv[1]).object();
  QStringList replies, log, prompts, cookies;
  QNetworkAccessManager manager;
  auto *jar = new Jar;
  manager.setCookieJar(jar);
  const int proxyPort = plan["proxyPort"].toInt();
  manager.setProxy(proxyPort ? QNetworkProxy(QNetworkProxy::HttpProxy, "127.0.0.1", proxyPort) : QNetworkProxy::NoProxy);

  const QJsonArray passwords = plan["passwords"].toArray();
  const auto logIn = [&](QAuthenticator *authenticator) {
    if (prompts.size() < passwords.size()) {
      authenticator->setUser("ann");
      authenticator->setPassword(passwords[prompts.size()].toString());
    }
    prompts << authenticator->realm();
  };
  QObject::connect(&manager, &QNetworkAccessManager::authenticationRequired, [&](auto *, auto *it) { logIn(it); });
  QObject::connect(&manager, &QNetworkAccessManager::proxyAuthenticationRequired, [&](auto &, auto *it) { logIn(it); });
  QObject::connect(&manager, &QNetworkAccessManager::encrypted, [&] { log << "manager encrypted"; });

  for (const QJsonValue step : plan["steps"].toArray()) {
    QEventLoop loop;
    QList<QNetworkReply *> started;
    int running = step["copies"].toInt(1);
    while (started.size() < step["copies"].toInt(1)) {
      started << send(manager, step, plan);
      if (running == 1) logSignals(started.last(), step, log);
      QObject::connect(started.last(), &QNetworkReply::finished, &loop, [&] { loop.exit(--running); });
    }
    while (loop.exec() > 0 && running > 0) {
    }
    for (QNetworkReply *reply : started) replies << summarize(reply);
  }

  for (const QNetworkCookie &cookie : jar->allCookies()) cookies << QString::fromUtf8(cookie.toRawForm());
  const QVariantMap result{{"replies", replies}, {"signals", log}, {"prompts", prompts}, {"cookies", cookies}};
  puts(QJsonDocument::fromVariant(result).toJson(QJsonDocument::Compact).constData());
}
