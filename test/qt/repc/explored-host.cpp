// A host for `qtnet objects` to explore. It prints its URL, and runs until it is killed.
#include "rep.h"
#include "moc_rep.h"

#include <QCoreApplication>
#include <QStringListModel>
#include <cstdio>

class Tray : public TraySimpleSource {
public:
    bool eject() override { return true; }
};

class Oven : public OvenSimpleSource {
public:
    int add(int a, int b) override { return a + b; }
    QString add(QString a, QString b) override { return a + b; }
    void start() override {
        setPhase(Heating);
        emit alarm("hot", 2);
    }
    Reading convert(Reading reading, Phase phase) override {
        reading.setDegrees(reading.degrees() + phase);
        return reading;
    }
};

class Pantry : public PantrySimpleSource {
public:
    int weigh(QList<Jar> jars) override {
        int sum = 0;
        for (const Jar &jar : jars) sum += jar.grams();
        return sum;
    }
};

int main(int argc, char **argv) {
    QCoreApplication application(argc, argv);
    Tray tray;
    Oven oven;
    oven.setTray(&tray);

    QStringListModel shelves({"flour", "salt"});
    QStringList numbers;
    for (int i = 0; i < 10050; i++) numbers << QString::number(i);
    QStringListModel counted(numbers);
    Pantry pantry;
    pantry.setShelves(&shelves);

    QRemoteObjectHost host(QUrl("tcp://127.0.0.1:0"));
    host.enableRemoting(&oven);
    host.enableRemoting<PantrySourceAPI>(&pantry);
    host.enableRemoting(&counted, "Numbers", {Qt::DisplayRole, Qt::ToolTipRole});
    std::printf("%s\n", qPrintable(host.hostUrl().toString()));
    std::fflush(stdout);
    return application.exec();
}
