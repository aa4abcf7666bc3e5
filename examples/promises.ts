// The same sockets in Node's style: await, for await, using and streams.
import { pipeline } from 'node:stream/promises';
import { QHostAddress, QTcpServer, QTcpSocket } from 'qtnet';

using server = new QTcpServer();
server.newConnection.connect(() => {
  const stream = server.nextPendingConnection()?.toDuplex();
  if (stream) pipeline(stream, shout, stream).catch(console.error);
});
if (!server.listen(QHostAddress.LocalHost)) throw new Error(server.errorString());

async function* shout(chunks: AsyncIterable<Buffer>): AsyncIterable<string> {
  for await (const chunk of chunks) yield chunk.toString('latin1').toUpperCase();
}

using client = new QTcpSocket();
client.connectToHost(QHostAddress.LocalHost, server.serverPort());
if (!(await client.waitForConnectedAsync(5000))) throw new Error(client.errorString());

client.write('a line\nfour');
await client.drained();
console.log((await client.readLineAsync()).toString().trim());
console.log((await client.readExactly(4)).toString());

for await (const chunk of client.toDuplex().end('the rest')) console.log(String(chunk));
