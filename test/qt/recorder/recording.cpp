#include "recording.h"

#include "determinism.h"

#include <QCoreApplication>
#include <QJsonDocument>

#include <stdexcept>
#include <utility>

QString toJson(const QJsonValue &value)
{
    const QByteArray inBrackets = QJsonDocument(QJsonArray{value}).toJson(QJsonDocument::Compact);
    return QString::fromUtf8(inBrackets.mid(1, inBrackets.size() - 2));
}

Recording::Recording(Mode mode) : mode(mode)
{
    COMMAND("settle", settle());
    operations["once"] = [this](const QJsonArray &call) {
        for (const QJsonValue &step : call[2].toArray())
            slotSteps[call[1].toString()].append(step);
        return QJsonValue();
    };
}

// Leaves nothing in the loop for the next scenario.
Recording::~Recording()
{
    finishLookups();
    QCoreApplication::sendPostedEvents();
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

QString Recording::step(const QJsonArray &call)
{
    events = {};
    const QJsonValue result = perform(call);
    QString json = "{\"do\":" + toJson(call);
    if (!result.isNull())
        json += ",\"result\":" + toJson(result);
    if (!events.isEmpty())
        json += ",\"events\":" + toJson(events);
    return json + ",\"after\":" + toJson(status()) + '}';
}

void Recording::emitted(const QString &signal, const QString &details)
{
    events.append(signal + details);
    const QJsonArray steps = std::exchange(slotSteps[signal], {});
    for (const QJsonValue &step : steps) {
        const QJsonValue result = perform(step.toArray());
        events.append("> " + step[0].toString() + " = " + toJson(result));
    }
}

quint16 Recording::port(const QJsonValue &name) const
{
    return peer.port(name.toString().toStdString());
}

QJsonValue Recording::perform(const QJsonArray &call)
{
    const auto operation = operations.find(call[0].toString());
    if (operation == operations.end())
        throw std::invalid_argument("unknown operation " + toJson(call).toStdString());
    const QJsonValue result = operation->second(call);
    if (mode.earlyLookups)
        finishLookups();
    return result;
}

// There is nothing to sleep for: loopback delivers within the sender's system call, and lookups run on this thread.
// Some passes make progress without a signal (trying a host's next address, say), so it takes several quiet ones.
void Recording::settle()
{
    constexpr int quietPassesNeeded = 4, passLimit = 1000;
    for (int pass = 0, quietPasses = 0; quietPasses < quietPassesNeeded; pass++) {
        if (pass == passLimit)
            throw NeverSettles();
        const auto eventsBefore = events.size();
        const bool lookedUp = finishLookups();
        if (mode.writesFirst)
            sendPendingWrites();
        QCoreApplication::processEvents();
        quietPasses = lookedUp || events.size() != eventsBefore ? 0 : quietPasses + 1;
    }
}
