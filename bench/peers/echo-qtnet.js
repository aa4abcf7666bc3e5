// echo-qtnet.js [PEM_FILE]: with a file, it speaks TLS.
import { readFileSync } from 'node:fs';
import * as qtnet from 'qtnet';
import { announce } from './control.js';

function tlsServer(pem) {
  const settings = new qtnet.QSslConfiguration();
  settings.setLocalCertificate(new qtnet.QSslCertificate(pem));
  settings.setPrivateKey(new qtnet.QSslKey(pem));
  settings.setPeerVerifyMode(qtnet.QSslSocket.VerifyNone);
  const server = new qtnet.QSslServer();
  server.setSslConfiguration(settings);
  return server;
}

const server = process.argv[2] ? tlsServer(readFileSync(process.argv[2])) : new qtnet.QTcpServer();
server.setListenBacklogSize(4096);
server.pendingConnectionAvailable.connect(() => {
  const socket = server.nextPendingConnection();
  socket.setSocketOption(qtnet.QAbstractSocket.LowDelayOption, 1);
  socket.readyRead.connect(() => socket.write(socket.readAll()));
  socket.disconnected.connect(() => socket.deleteLater());
});
server.listen(qtnet.QHostAddress.LocalHost);
announce(server.serverPort());
