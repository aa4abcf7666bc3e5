// QNetworkAccessManager against a small web server: with signals, as a stream, and failing.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { QNetworkAccessManager, QNetworkReply, QNetworkRequest } from 'qtnet';

const server = createServer((request, response) => {
  if (request.url === '/lines') response.end('one\ntwo\n');
  else if (request.url === '/echo') response.write('You sent: ', () => request.pipe(response));
  else response.writeHead(404).end();
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const site = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

const manager = new QNetworkAccessManager();
manager.setTransferTimeout(10_000);

const request = new QNetworkRequest(`${site}/echo`);
request.setHeader(QNetworkRequest.ContentTypeHeader, 'text/plain');
const echo = manager.post(request, 'hello');
echo.finished.connect(() => {
  console.log(`${echo.attribute(QNetworkRequest.HttpStatusCodeAttribute) ?? 0} ${echo.readAll().toString()}`);
});
await echo.waitForFinishedAsync();

const lines = manager.get(`${site}/lines`);
for (let count = 0; count < 2; count++) console.log(`line: ${(await lines.readLineAsync()).toString().trim()}`);

const missing = manager.get(`${site}/missing`);
await missing.waitForFinishedAsync();
console.log(QNetworkReply.NetworkError[missing.error()]);

manager.destroy();
server.close();
