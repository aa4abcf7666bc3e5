#pragma once
#include <QtGui>
#include <QtNetwork>
#include <QSizePolicy>
#include <functional>

using MultiMap = QMultiMap<int, QString>;
using MultiHash = QMultiHash<QString, int>;

#if QT_VERSION_MAJOR < 6
Q_DECLARE_ASSOCIATIVE_CONTAINER_METATYPE(QMultiMap)
Q_DECLARE_ASSOCIATIVE_CONTAINER_METATYPE(QMultiHash)
#endif

extern QRandomGenerator dice;

/** Of the streams. */
extern int version;

/** A maker of random values for each type. */
const QVector<std::function<QVariant()>> &makers();

/** A value by its getters, in the shape that qtnet reads. See `revive` in test/datastream/samples.ts for the `$` keys. */
QJsonValue describe(const QVariant &value);
