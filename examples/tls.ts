// An echo over TLS. Give it the files of a certificate for 127.0.0.1, its key and its authority,
// or nothing, and it has openssl make a self-signed certificate.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { QHostAddress, QSslCertificate, QSslConfiguration, QSslKey, QSslServer, QSslSocket } from 'qtnet';

function makeSelfSigned(): Buffer {
  const request = 'req -x509 -newkey rsa:2048 -nodes -keyout - -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1';
  return execFileSync('openssl', request.split(' '), { stdio: 'pipe' });
}

const files = process.argv.slice(2).map((path) => readFileSync(path));
const [certificate = makeSelfSigned(), key = certificate, authority = certificate] = files;

const serverSettings = new QSslConfiguration();
serverSettings.setLocalCertificateChain(QSslCertificate.fromData(certificate));
serverSettings.setPrivateKey(new QSslKey(key));

const server = new QSslServer();
server.setSslConfiguration(serverSettings);
server.pendingConnectionAvailable.connect(() => {
  const socket = server.nextPendingConnection();
  socket?.readyRead.connect(() => socket.write(socket.readAll()));
  socket?.disconnected.connect(() => socket.deleteLater());
});
if (!server.listen(QHostAddress.LocalHost, 0)) throw new Error(server.errorString());

const clientSettings = new QSslConfiguration();
clientSettings.setCaCertificates(QSslCertificate.fromData(authority));

const client = new QSslSocket();
client.setSslConfiguration(clientSettings);
client.connectToHostEncrypted('127.0.0.1', server.serverPort());
if (!(await client.waitForEncryptedAsync())) throw new Error(client.errorString());
console.log('encrypted with', client.peerCertificate().subjectDisplayName());

client.write('hello\n');
console.log('echo:', (await client.readLineAsync()).toString().trim());
client.disconnectFromHost();
server.close();
