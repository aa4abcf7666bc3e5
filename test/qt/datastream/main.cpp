// Exchanges QVariants with qtnet over TCP, with no length prefix.
// Usage: datastream PORT VERSION big|little double|single SEED COUNT
// It sends COUNT random variants, each with its description. Then it answers each variant that comes in the same way.
#include <QCoreApplication>
#include <QDataStream>
#include <QDateTime>
#include <QHostAddress>
#include <QRandomGenerator>
#include <QRect>
#include <QTcpSocket>
#include <QUuid>
#include <QVariant>

namespace {

using IntMap = QMap<int, QVariant>;

QRandomGenerator dice;

int below(int limit) { return dice.bounded(limit); }
int anyInt() { return int(dice.generate()); }
/** Exact in single precision too. */
double anyDouble() { return (below(1 << 20) - (1 << 19)) / 8.0; }

QString anyText() {
    static const QStringList pieces = {"a", "Z", "\n", "\\", " ", "é", "中", "🚀", "__proto__"};
    QString text;
    for (int i = below(4) == 0 ? below(150) : below(6); i > 0; i--) text += pieces[below(int(pieces.size()))];
    return text;
}

QByteArray anyBytes(int size) {
    QByteArray bytes;
    while (bytes.size() < size) bytes += char(below(256));
    return bytes;
}

template <typename Container, typename Add>
QVariant filled(Add add) {
    Container items;
    for (int i = below(5); i > 0; i--) add(items);
    return QVariant::fromValue(items);
}

QVariant anyVariant(int depth) {
    const auto inner = [depth] { return anyVariant(depth + 1); };
    switch (below(depth < 3 ? 23 : 19)) {
    case 0: return {};
    case 1: return below(2) == 1;
    case 2: return anyInt();
    case 3: return uint(anyInt());
    case 4: return qlonglong(dice.generate64());
    case 5: return qulonglong(dice.generate64());
    case 6: return anyDouble();
    case 7: return QChar(below(0xd000));
    case 8: return anyText();
    case 9: return anyBytes(below(40));
    case 10: return QPoint(anyInt(), anyInt());
    case 11: return QRect(below(999) - 500, below(999) - 500, below(999), below(999));
    case 12: return QSizeF(anyDouble(), anyDouble());
    case 13: return QDate::fromJulianDay(2400000 + below(100000));
    case 14: return QTime::fromMSecsSinceStartOfDay(below(86400000));
    case 15: return QDateTime::fromMSecsSinceEpoch(qint64(anyInt()) * 999, Qt::UTC);
    case 16: return QUuid::fromRfc4122(anyBytes(16));
    case 17: return filled<QStringList>([](auto &list) { list << anyText(); });
    case 18: return filled<QList<int>>([](auto &list) { list << anyInt(); });
    case 19: return filled<QVariantList>([&](auto &list) { list.append(inner()); });
    case 20: return filled<QVariantMap>([&](auto &map) { map.insert(anyText(), inner()); });
    case 21: return filled<QVariantHash>([&](auto &map) { map.insert(anyText(), inner()); });
    default: return filled<IntMap>([&](auto &map) { map.insert(anyInt(), inner()); });
    }
}

QString describe(const QVariant &value);

QString numbers(std::initializer_list<double> values) {
    QStringList texts;
    for (double value : values) texts << QString::number(value, 'f', 3);
    return texts.join(',');
}

template <typename List>
QString describeList(const List &list) {
    QStringList texts;
    for (const auto &item : list) texts << describe(item);
    return texts.join(',');
}

template <typename Map>
QString describeMap(const Map &map) {
    QStringList texts;
    for (auto entry = map.begin(); entry != map.end(); ++entry) texts << describe(entry.key()) + '=' + describe(*entry);
    texts.sort();
    return texts.join(',');
}

QString contents(const QVariant &value) {
    if (value.userType() == qMetaTypeId<QList<int>>()) return describeList(value.value<QList<int>>());
    if (value.userType() == qMetaTypeId<IntMap>()) return describeMap(value.value<IntMap>());
    switch (value.userType()) {
    case QMetaType::Double: return numbers({value.toDouble()});
    case QMetaType::QByteArray: return value.toByteArray().toHex();
    case QMetaType::QPoint: return numbers({value.toPointF().x(), value.toPointF().y()});
    case QMetaType::QSizeF: return numbers({value.toSizeF().width(), value.toSizeF().height()});
    case QMetaType::QRect: {
        const QRectF rect = value.toRect();
        return numbers({rect.x(), rect.y(), rect.width(), rect.height()});
    }
    case QMetaType::QDate: return QString::number(value.toDate().toJulianDay());
    case QMetaType::QTime: return QString::number(value.toTime().msecsSinceStartOfDay());
    case QMetaType::QDateTime: return QString::number(value.toDateTime().toMSecsSinceEpoch());
    case QMetaType::QUuid: return value.toUuid().toString(QUuid::WithoutBraces);
    case QMetaType::QStringList: return describeList(value.toStringList());
    case QMetaType::QVariantList: return describeList(value.toList());
    case QMetaType::QVariantMap: return describeMap(value.toMap());
    case QMetaType::QVariantHash: return describeMap(value.toHash());
    default: return value.toString();
    }
}

/** The same text as `describe` in ../datastream.test.ts gives. */
QString describe(const QVariant &value) {
    return value.isValid() ? QString(value.typeName()) + '(' + contents(value) + ')' : "invalid";
}

template <typename T>
void registerType() {
    qRegisterMetaType<T>();
#if QT_VERSION_MAJOR < 6
    qRegisterMetaTypeStreamOperators<T>();
#endif
}

}  // namespace

int main(int argc, char **argv) {
    QCoreApplication app(argc, argv);
    const QStringList args = app.arguments();
    registerType<QList<int>>();
    registerType<IntMap>();

    QTcpSocket socket;
    socket.connectToHost(QHostAddress::LocalHost, args[1].toUShort());
    if (!socket.waitForConnected()) return 1;
    QDataStream stream(&socket);
    stream.setVersion(args[2].toInt());
    if (args[3] == "little") stream.setByteOrder(QDataStream::LittleEndian);
    if (args[4] == "single") stream.setFloatingPointPrecision(QDataStream::SinglePrecision);

    dice.seed(args[5].toUInt());
    for (int i = args[6].toInt(); i > 0; i--) {
        const QVariant value = anyVariant(0);
        stream << value << describe(value);
    }

    // Qt takes a variant whose type name is cut short for corrupt, so they come one at a time, each in one piece.
    while (socket.waitForReadyRead()) {
        QVariant value;
        stream.startTransaction();
        stream >> value;
        if (stream.commitTransaction()) stream << value << describe(value);
        else if (stream.status() != QDataStream::ReadPastEnd) qFatal("Cannot read a variant");
    }
    return socket.error() == QAbstractSocket::RemoteHostClosedError ? 0 : 1;
}
