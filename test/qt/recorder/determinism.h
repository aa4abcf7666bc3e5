// Takes the machine's timing out of a recording, with Qt's libraries left as they are.
#pragma once

#include <QString>

// Finishes the host lookups that Qt has begun, and posts their results. Gives whether there were any.
bool finishLookups();

// Qt caches lookups by their exact spelling, and traces show no cache hits: this capitalises a name anew each time.
QString uncachedSpelling(const QString &host);
