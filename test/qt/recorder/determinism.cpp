// Two library functions are defined here, and the dynamic linker gives Qt ours in their place.
#include "determinism.h"

#include <QRunnable>
#include <QThreadPool>

#include <ctime>
#include <deque>
#include <map>

static std::deque<QRunnable *> lookups;

// QHostInfo is the only user of a thread pool here. Holding its jobs lets `settle` know that none is under way.
void QThreadPool::start(QRunnable *job, int)
{
    lookups.push_back(job);
}

// Time passes only when it is read, so a busy machine cannot use up a wait's timeout before the wait has begun.
// The kernel still times the sleep itself.
extern "C" int clock_gettime(clockid_t, timespec *time) noexcept
{
    constexpr long long second = 1'000'000'000, tick = 10'000;
    static long long now = second;
    now += tick;
    *time = {now / second, now % second};
    return 0;
}

bool finishLookups()
{
    const bool any = !lookups.empty();
    while (!lookups.empty()) {
        QRunnable *job = lookups.front();
        lookups.pop_front();
        job->run();
        if (job->autoDelete())
            delete job;
    }
    return any;
}

QString uncachedSpelling(const QString &host)
{
    static std::map<QString, unsigned> uses;
    QString spelling = host;
    for (unsigned capitals = uses[host]++, i = 0; capitals && int(i) < spelling.size(); capitals >>= 1, i++) {
        if (capitals & 1)
            spelling[i] = spelling.at(i).toUpper();
    }
    return spelling;
}
