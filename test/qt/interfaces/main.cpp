// Prints a line for each network interface, then all addresses and the domain. describe.js prints the same with qtnet.
#include <QCoreApplication>
#include <QHostInfo>
#include <QNetworkInterface>
#include <QTextStream>

int main(int argc, char **argv)
{
    QCoreApplication application(argc, argv);
    QTextStream out(stdout);
    for (const QNetworkInterface &one : QNetworkInterface::allInterfaces()) {
        out << one.index() << ' ' << one.name() << ' ' << one.humanReadableName() << ' ' << int(one.flags()) << ' '
            << int(one.type()) << ' ' << one.hardwareAddress() << ' ' << one.maximumTransmissionUnit();
        for (const QNetworkAddressEntry &entry : one.addressEntries()) {
            out << ' ' << entry.ip().toString() << '/' << entry.prefixLength() << '/' << entry.netmask().toString()
                << '/' << entry.broadcast().toString();
        }
        out << '\n';
    }
    for (const QHostAddress &address : QNetworkInterface::allAddresses())
        out << address.toString() << '\n';
    out << QNetworkInterface::interfaceIndexFromName("near") << ' ' << QNetworkInterface::interfaceIndexFromName("none")
        << ' ' << QNetworkInterface::interfaceNameFromIndex(1) << ' ' << QNetworkInterface::interfaceNameFromIndex(999)
        << ' ' << QHostInfo::localDomainName() << '\n';
}
