// Prints what main.cpp prints.
import { QHostInfo, QNetworkInterface } from 'qtnet';

for (const one of QNetworkInterface.allInterfaces()) {
  const facts = ['index', 'name', 'humanReadableName', 'flags', 'type', 'hardwareAddress', 'maximumTransmissionUnit'];
  const entries = one
    .addressEntries()
    .map((entry) => [entry.ip(), entry.prefixLength(), entry.netmask(), entry.broadcast()]);
  console.log([...facts.map((fact) => one[fact]()), ...entries.map((entry) => entry.join('/'))].join(' '));
}
for (const address of QNetworkInterface.allAddresses()) console.log(String(address));
const indexes = ['near', 'none'].map(QNetworkInterface.interfaceIndexFromName);
console.log(
  [...indexes, ...[1, 999].map(QNetworkInterface.interfaceNameFromIndex), QHostInfo.localDomainName()].join(' '),
);
