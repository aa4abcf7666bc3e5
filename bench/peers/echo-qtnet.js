import * as qtnet from 'qtnet';
import { announce } from './control.js';
import { path, pem, style } from './echo-options.js';

const styles = {
  event: (socket) => socket.readyRead.connect(() => socket.write(socket.readAll())),
  pipe(socket) {
    const stream = socket.toDuplex();
    stream.pipe(stream).on('error', () => stream.destroy());
  },
  async await(socket) {
    try {
      for await (const chunk of socket) socket.write(chunk);
    } catch {
      // The load ends with a reset.
    }
  },
};

function echo(socket) {
  if (!path) socket.setSocketOption(qtnet.QAbstractSocket.LowDelayOption, 1);
  styles[style](socket);
  socket.disconnected.connect(() => socket.deleteLater());
}

function tlsServer() {
  const settings = new qtnet.QSslConfiguration();
  settings.setLocalCertificate(new qtnet.QSslCertificate(pem));
  settings.setPrivateKey(new qtnet.QSslKey(pem));
  settings.setPeerVerifyMode(qtnet.QSslSocket.VerifyNone);
  const server = new qtnet.QSslServer();
  server.setSslConfiguration(settings);
  return server;
}

const server = path ? new qtnet.QLocalServer() : pem ? tlsServer() : new qtnet.QTcpServer();
server.setListenBacklogSize(4096);
(path ? server.newConnection : server.pendingConnectionAvailable).connect(() => echo(server.nextPendingConnection()));
server.listen(path ?? qtnet.QHostAddress.LocalHost);
announce(path ?? server.serverPort());
