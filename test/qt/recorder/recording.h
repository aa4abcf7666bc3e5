// One scenario being played: its steps, the signals that they cause, and the calls made from slots.
#pragma once

#include "peer.h"

#include <QJsonArray>
#include <QJsonValue>
#include <QMetaEnum>
#include <QString>

#include <functional>
#include <map>
#include <memory>

// Choices that Qt leaves to chance. A scenario whose trace depends on one has no single outcome.
struct Mode
{
    bool writesFirst = false; // pending writes go out ahead of each pass of the loop
    bool earlyLookups = false; // a lookup finishes at once, and not when the loop next runs
};

// Thrown when signals keep coming however long the loop runs.
struct NeverSettles
{
};

class Recording
{
public:
    virtual ~Recording();

    // Plays `[operation, ...arguments]` and gives the trace's step, as JSON.
    QString step(const QJsonArray &call);

protected:
    using Operation = std::function<QJsonValue(const QJsonArray &call)>;

    explicit Recording(Mode mode);

    // The step's `after` field.
    virtual QString status() const = 0;
    virtual void sendPendingWrites() {}

    // Logs an emission, then runs the steps that `once` left for it.
    void emitted(const QString &signal, const QString &details = {});
    quint16 port(const QJsonValue &name) const;

    Peer peer;
    std::map<QString, Operation> operations;

private:
    QJsonValue perform(const QJsonArray &call);
    void settle();

    Mode mode;
    QJsonArray events;
    std::map<QString, QJsonArray> slotSteps;
};

// Makes a fresh socket or server, by the name of its class, and its far end.
std::unique_ptr<Recording> startRecording(const QString &subject, Mode mode);

// Defines an operation in a Recording's constructor. The expression finds its arguments in `call[1]` and on.
#define QUERY(name, ...) \
    operations[name] = [this]([[maybe_unused]] const QJsonArray &call) { return QJsonValue(__VA_ARGS__); }
#define COMMAND(name, ...) QUERY(name, (__VA_ARGS__, QJsonValue::Null))

QString toJson(const QJsonValue &value);

inline QString flag(bool isSet, const QString &name)
{
    return isSet ? name : '!' + name;
}

template <typename Enum>
QString nameOf(Enum value)
{
    return QMetaEnum::fromType<Enum>().valueToKey(value);
}
