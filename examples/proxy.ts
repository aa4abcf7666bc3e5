// A socket that reaches an echo server through an HTTP proxy, which asks for a password.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { QHostAddress, QNetworkProxy, QTcpServer, QTcpSocket } from 'qtnet';

const echo = new QTcpServer();
echo.newConnection.connect(() => {
  const peer = echo.nextPendingConnection();
  peer?.readyRead.connect(() => peer.write(peer.readAll()));
});
if (!echo.listen(QHostAddress.LocalHost)) throw new Error(echo.errorString());

// A stand-in for a real proxy. It leads to the echo server only.
const gateway = createServer().on('connect', (request, client) => {
  if (request.headers['proxy-authorization'] === `Basic ${btoa('guest:sesame')}`) {
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(connect(echo.serverPort(), '127.0.0.1')).pipe(client);
  } else {
    client.end('HTTP/1.1 407 Log in\r\nProxy-Authenticate: Basic realm="office"\r\n\r\n');
  }
});
await once(gateway.listen(0, '127.0.0.1'), 'listening');

const socket = new QTcpSocket();
socket.setProxy(new QNetworkProxy(QNetworkProxy.HttpProxy, '127.0.0.1', (gateway.address() as AddressInfo).port));
socket.proxyAuthenticationRequired.connect((_proxy, authenticator) => {
  console.log(`The proxy wants a login for "${authenticator.realm()}"`);
  authenticator.setUser('guest');
  authenticator.setPassword('sesame');
});
socket.connectToHost('localhost', echo.serverPort());
socket.write('Hello through the proxy\n');
console.log((await socket.readLineAsync()).toString().trim());

socket.close();
echo.close();
gateway.close();
