// Prints what real Qt does where the reference vectors are silent. README.md has the commands.
#include <QColor>
#include <QtCore>
#include <cstdio>

static void print(const QJsonObject &line) { puts(QJsonDocument(line).toJson(QJsonDocument::Compact).constData()); }

template <class T> static QByteArray bytesOf(const T &value, int version) {
  QByteArray bytes;
  QDataStream stream(&bytes, QIODevice::WriteOnly);
  stream.setVersion(version);
  stream << value;
  return bytes;
}

static QString hex(const QByteArray &bytes) { return QString::fromLatin1(bytes.toHex()); }

static QJsonValue instant(const QDateTime &value) {
  return value.isValid() ? QJsonValue(value.toMSecsSinceEpoch()) : QJsonValue();
}

static void dateTimes() {
  const QString tz = qEnvironmentVariable("TZ");
  const QDate days[] = {{2021, 1, 1}, {2021, 3, 14}, {2021, 3, 28}, {2021, 4, 4}, {2021, 10, 3}, {2021, 10, 31}, {2021, 11, 7}};
  for (const QString zone : {"local", "America/New_York"})
    for (const QDate &day : days)
      for (const QTime &time : {QTime(0, 0), QTime(1, 45), QTime(2, 15), QTime(3, 0), QTime(23, 59, 59, 999)}) {
        const QDateTime value = zone == "local" ? QDateTime(day, time) : QDateTime(day, time, QTimeZone(zone.toLatin1()));
        QJsonArray streams;
        for (int version : {12, 13, 14, 20}) {
          if (!value.isValid()) break;
          const QByteArray bytes = bytesOf(value, version);
          QDataStream in(bytes);
          in.setVersion(version);
          QDateTime back;
          // A repeated local time takes the offset of the C library's previous call: make that the earlier one.
          QDateTime(day.addDays(-1), QTime(12, 0)).toMSecsSinceEpoch();
          in >> back;
          streams.append(QJsonArray{version, hex(bytes), instant(back)});
        }
        print({{"tz", tz}, {"zone", zone}, {"day", day.toJulianDay()}, {"time", time.msecsSinceStartOfDay()},
               {"epochMs", instant(value)}, {"streams", streams}});
      }
}

static void variant(const char *name, const QVariant &value) {
  for (int version : {7, 12, 19, 20}) print({{"name", name}, {"version", version}, {"hex", hex(bytesOf(value, version))}});
}

static void variants() {
  const QVariant five(5);
  variant("nullptr", QVariant::fromValue(nullptr));
  variant("pair", QVariant::fromValue(QPair<QVariant, QVariant>(1, "a")));
#if QT_VERSION_MAJOR >= 6
  variant("nested", QVariant(QMetaType::fromType<QVariant>(), &five));
#endif
  variant("maps", QVariant::fromValue(QList<QVariantMap>{{{"a", 1}}}));
  variant("lists", QVariant::fromValue(QMap<QString, QStringList>{{"a", {"b"}}}));
  variant("bytes", QVariant::fromValue(QList<qint8>{-1}));
  variant("undefined", QVariant::fromValue(QJsonValue(QJsonValue::Undefined)));
  variant("numbers", QJsonArray{1e-7, 1e21, 1e20, 1.2345678901234568e20, 1e15, 1e16, 0.001, 0.0001, 0.00012345, 1.5e-5, qInf()});
  variant("fixedZone", QDateTime(QDate(2020, 1, 1), QTime(1, 2), QTimeZone("UTC+05:30")));
  variant("offset", QDateTime(QDate(2020, 1, 1), QTime(1, 2), Qt::OffsetFromUTC, -3600));
}

static void colors() {
  for (const QColor &rgb : {QColor(18, 52, 86, 120), QColor(255, 128, 0), QColor(90, 90, 90), QColor(200, 10, 170), QColor(3, 250, 99)})
    for (const QColor &color : {rgb.toHsv(), rgb.toHsl(), rgb.toCmyk(), rgb.toExtendedRgb()})
      print({{"hex", hex(bytesOf(color, 20))},
             {"value", QJsonObject{{"red", color.red()}, {"green", color.green()}, {"blue", color.blue()}, {"alpha", color.alpha()}}}});
}

// Each step is [operation, result, status, position].
static void transactions() {
  QRandomGenerator random(1);
  const char *inputs[] = {"00000002004100000001ff", "0000000300410000", "000000020000000700000008000000", "00"};
  const QStringList operations{"start", "start", "commit", "commit", "rollback", "abort", "reset", "quint8", "qint32", "QString", "QList<int>", "skip"};
  for (int script = 0; script < 160; script++) {
    const QByteArray bytes = QByteArray::fromHex(inputs[script % 4]);
    QDataStream in(bytes);
    QJsonArray steps;
    for (int step = 0; step < 12; step++) {
      const QString operation = operations[random.bounded(int(operations.size()))];
      QJsonValue result;
      if (operation == "start") in.startTransaction();
      else if (operation == "commit") result = in.commitTransaction();
      else if (operation == "rollback") in.rollbackTransaction();
      else if (operation == "abort") in.abortTransaction();
      else if (operation == "reset") in.resetStatus();
      else if (operation == "skip") result = in.skipRawData(3);
      else if (operation == "quint8") { quint8 value; in >> value; result = value; }
      else if (operation == "qint32") { qint32 value; in >> value; result = value; }
      else if (operation == "QString") { QString value; in >> value; result = value; }
      else {
        if (in.device()->peek(1) > QByteArray(1, 0)) continue; // Qt would reserve gigabytes.
        QList<int> value;
        in >> value;
        result = int(value.size());
      }
      steps.append(QJsonArray{operation, result, in.status(), in.device()->pos()});
    }
    print({{"hex", hex(bytes)}, {"steps", steps}});
  }
}

static void signatures() {
  for (const char *text : {
           "f( const QString & , unsigned int,unsigned, QList<QList<int>> )", "f(void)", "f( )", "2f(QString const &)",
           "f(unsigned long,unsigned short,unsigned char,long long,unsigned long long,signed char,unsigned long int)",
           "f(const char *,char const*,char*const,QString&,const int,int const)", "f(qint64, quint32, qreal, QVariantMap)",
           "f(QVector<int>,QPair<int,unsigned>,QMap<QString, const QString>,QList<const Foo*>,QList<Foo const*>)",
           "f(struct Foo,enum B,class C, const QList<unsigned int> &)", "  hello   world ", "f(QList<int> const &)",
           "f(const QMap<QString, QList<QPair<int, int>>> &)", "f(constant, unsigned_t, classy, ns :: Type)",
           "f(const unsigned int &, unsigned *)"})
    print({{"text", text}, {"normalized", QMetaObject::normalizedSignature(text).constData()}});
}

int main(int, char **argv) {
  const QMap<QString, void (*)()> topics{{"date-times", dateTimes}, {"variants", variants}, {"colors", colors},
                                         {"transactions", transactions}, {"signatures", signatures}};
  topics.value(argv[1])();
}
