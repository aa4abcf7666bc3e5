// Values of every built-in type, one JSON object a line. Run it with QT_QPA_PLATFORM=offscreen.
//   values types                              the built-in types that have stream operators, and the newest version
//   values write VERSION FORM SEED ROUNDS     the null variant of each type, then random ones
//   values read VERSION FORM                  describes each variant that standard input has in hex
//   values settings FILE SEED ROUNDS          stores random values in FILE, and gives each before and after
//   values compress                           compresses and uncompresses each line of hex
// FORM is `usual`, or `other` for little-endian and single precision.
#include "values.h"
#include <QApplication>
#include <iostream>

// The static functions of QMetaType, which are all that Qt 5 has.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

int version = QDataStream().version();

namespace {

bool isOtherForm = false;

void print(const QJsonObject &line) { std::cout << QJsonDocument(line).toJson(QJsonDocument::Compact).data() << '\n'; }

void configure(QDataStream &stream) {
    stream.setVersion(version);
    if (!isOtherForm) return;
    stream.setByteOrder(QDataStream::LittleEndian);
    stream.setFloatingPointPrecision(QDataStream::SinglePrecision);
}

QString toHex(const QVariant &value, bool isBare = false) {
    QByteArray bytes;
    QDataStream stream(&bytes, QIODevice::WriteOnly);
    configure(stream);
    if (isBare) QMetaType::save(stream, value.userType(), value.constData());
    else stream << value;
    return bytes.toHex();
}

QJsonValue describeHex(const QByteArray &hex) {
    QDataStream stream(QByteArray::fromHex(hex));
    configure(stream);
    QVariant value;
    stream >> value;
    return stream.status() == QDataStream::Ok && stream.atEnd() ? describe(value) : "Qt cannot read this";
}

void printSample(const QVariant &value, bool isDefault) {
    const QString hex = toHex(value);
    print({{"type", value.typeName()}, {"isDefault", isDefault}, {"hex", hex}, {"bare", toHex(value, true)},
           {"value", describeHex(hex.toLatin1())}});
}

QVariant nullVariant(int type) {
#if QT_VERSION_MAJOR < 6
    return QVariant(type, nullptr);
#else
    return QVariant(QMetaType(type));
#endif
}

void printTypes() {
    QJsonArray names;
    for (int type = 1; type < QMetaType::User; type++) {
        if (!QMetaType::isRegistered(type) || type == QMetaType::Void) continue;
        QByteArray bytes;
        QDataStream stream(&bytes, QIODevice::WriteOnly);
        void *value = QMetaType::create(type);
        if (QMetaType::save(stream, type, value)) names << QMetaType::typeName(type);
        QMetaType::destroy(type, value);
    }
    print({{"names", names}, {"version", version}, {"qt", qVersion()}});
}

void storeSettings(const QString &path, int rounds) {
    QVariantList values;
    QSettings settings(path, QSettings::IniFormat);
    for (int i = 0; i < rounds * makers().size(); i++) {
        values.append(makers()[i % makers().size()]());
        settings.setValue(QString::number(i), values.last());
    }
    settings.sync();
    // QSettings would answer for the same file from its cache.
    QFile::copy(path, path + ".copy");
    const QSettings copy(path + ".copy", QSettings::IniFormat);
    for (int i = 0; i < values.size(); i++) print({{"stored", toHex(values[i])}, {"loaded", toHex(copy.value(QString::number(i)))}});
}

template <typename... Types>
void registerTypes() {
    (qRegisterMetaType<Types>(), ...);
#if QT_VERSION_MAJOR < 6
    (qRegisterMetaTypeStreamOperators<Types>(), ...);
#endif
}

}  // namespace

int main(int argc, char **argv) {
    QApplication app(argc, argv);
    const QStringList args = app.arguments();
    registerTypes<MultiMap, MultiHash, QAbstractSocket::SocketError, Qt::Alignment>();
    if (args[1] == "write" || args[1] == "read") {
        version = args[2].toInt();
        isOtherForm = args[3] == "other";
    }
    if (args[1] == "types") {
        printTypes();
    } else if (args[1] == "write") {
        dice.seed(args[4].toUInt());
        for (const auto &make : makers()) {
            printSample(nullVariant(make().userType()), true);
            for (int i = args[5].toInt(); i > 0; i--) printSample(make(), false);
        }
    } else if (args[1] == "settings") {
        dice.seed(args[3].toUInt());
        storeSettings(args[2], args[4].toInt());
    } else {
        for (std::string line; std::getline(std::cin, line);) {
            const QByteArray bytes = QByteArray::fromHex(line.c_str());
            if (args[1] == "read") print({{"value", describeHex(line.c_str())}});
            else print({{"compressed", QString(qCompress(bytes).toHex())}, {"uncompressed", QString(qUncompress(bytes).toHex())}});
        }
    }
}
