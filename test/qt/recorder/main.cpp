// Plays scenarios against real Qt and prints their traces, in the format of test/data/traces.
//
//     recorder [--writes-first] [--early-lookups] < scenarios.jsonl > traces.jsonl
//
// Each line in gives one line out: a trace, or {name, failure} if Qt crashed, hung or never settled.
// A scenario that cannot be played at all ends the run with status 1. QT_NO_GLIB=1 picks Qt's other dispatcher.
#include "recording.h"

#include <QCoreApplication>
#include <QHostInfo>
#include <QJsonDocument>
#include <QJsonObject>
#include <QNetworkProxy>
#include <QStringList>
#include <QVersionNumber>

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <iostream>
#include <vector>

namespace {

using Scenarios = std::vector<QJsonObject>;

void print(const QString &line)
{
    std::cout << line.toStdString() << std::endl;
}

QString failure(const QJsonObject &scenario, const QString &reason)
{
    return "{\"name\":" + toJson(scenario["name"]) + ",\"failure\":" + toJson(reason) + '}';
}

QString record(const QJsonObject &scenario, Mode mode)
{
    const auto recording = startRecording(scenario["subject"].toString(), mode);
    QStringList steps;
    try {
        for (const QJsonValue &step : scenario["steps"].toArray())
            steps += recording->step(step["do"].toArray());
    } catch (const NeverSettles &) {
        return failure(scenario, "never settles");
    }
    const QVersionNumber qt = QVersionNumber::fromString(QString(qVersion()));
    return "{\"name\":" + toJson(scenario["name"]) + ",\"subject\":" + toJson(scenario["subject"]) + ",\"steps\":["
        + steps.join(',') + QString("],\"qt\":[\"%1.%2\"]}").arg(qt.majorVersion()).arg(qt.minorVersion());
}

// A spin is caught by processor time, which a busy machine does not inflate; a sleep, much later, by the clock.
void setWatchdog(bool isOn)
{
    const itimerval processorTime{{0, 0}, {0, isOn ? 100'000 : 0}};
    setitimer(ITIMER_PROF, &processorTime, nullptr);
    alarm(isOn ? 10 : 0);
}

// A child process's whole life: records from `next` on, and advances it past each scenario that it has printed.
// A fork costs several scenarios' time, so it takes a few, though too few to run out of uncached spellings.
[[noreturn]] void recordBatch(const Scenarios &scenarios, size_t &next, Mode mode)
{
    constexpr size_t batchSize = 25;
    for (const size_t end = std::min(next + batchSize, scenarios.size()); next < end; next++) {
        try {
            setWatchdog(true);
            const QString trace = record(scenarios[next], mode);
            setWatchdog(false); // printing waits for the reader, which is no fault of Qt's
            print(trace);
        } catch (const std::exception &error) {
            std::cerr << toJson(scenarios[next]["name"]).toStdString() << ": " << error.what() << std::endl;
            _exit(1);
        }
    }
    _exit(0);
}

// Records in child processes, so that a crash costs only its own scenario. Gives whether all could be played.
bool recordAll(const Scenarios &scenarios, Mode mode)
{
    void *shared = mmap(nullptr, sizeof(size_t), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        perror("mmap");
        return false;
    }
    size_t &next = *static_cast<size_t *>(shared);
    while (next < scenarios.size()) {
        const size_t first = next;
        const pid_t child = fork();
        if (child == 0)
            recordBatch(scenarios, next, mode);
        int status = 0;
        if (child < 0 || waitpid(child, &status, 0) < 0) {
            perror("cannot run a child process");
            return false;
        }
        if (WIFEXITED(status)) {
            if (WEXITSTATUS(status) != 0)
                return false;
        } else if (WTERMSIG(status) == SIGPROF || WTERMSIG(status) == SIGALRM) {
            print(failure(scenarios[next++], "hangs"));
        } else if (next == first) { // otherwise an earlier scenario may have damaged the heap: try again afresh
            print(failure(scenarios[next++], "crashes"));
        }
    }
    return true;
}

} // namespace

int main(int argc, char **argv)
{
    QCoreApplication application(argc, argv);
    Mode mode;
    for (const QString &option : application.arguments().mid(1)) {
        if (option == "--writes-first") {
            mode.writesFirst = true;
        } else if (option == "--early-lookups") {
            mode.earlyLookups = true;
        } else {
            std::cerr << "unknown option " << option.toStdString() << std::endl;
            return 1;
        }
    }

    const rlimit noCoreFiles{0, 0};
    setrlimit(RLIMIT_CORE, &noCoreFiles);
    qInstallMessageHandler([](QtMsgType, const QMessageLogContext &, const QString &) {});
    QNetworkProxy::setApplicationProxy(QNetworkProxy::NoProxy);
    QHostInfo::fromName("LOCALHOST"); // loads the resolver once for all scenarios, under a spelling that none reaches

    Scenarios scenarios;
    for (std::string line; std::getline(std::cin, line);) {
        const QJsonObject scenario = QJsonDocument::fromJson(QByteArray::fromStdString(line)).object();
        if (!scenario["steps"].isArray()) {
            std::cerr << "not a scenario: " << line << std::endl;
            return 1;
        }
        scenarios.push_back(scenario);
    }
    return recordAll(scenarios, mode) ? 0 : 1;
}
