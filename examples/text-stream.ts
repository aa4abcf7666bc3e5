// A client writes lines in UTF-16; the server learns the encoding from the byte-order mark.
import { QHostAddress, QStringConverter, QTcpServer, QTcpSocket, QTextStream } from 'qtnet';

const server = new QTcpServer();
server.newConnection.connect(() => {
  const socket = server.nextPendingConnection();
  if (!socket) return;
  const input = new QTextStream(socket);
  socket.readyRead.connect(() => {
    while (input.canReadLine())
      console.log(input.readLine(), `(${QStringConverter.nameForEncoding(input.encoding())})`);
  });
  socket.disconnected.connect(() => server.close());
});
if (!server.listen(QHostAddress.LocalHost, 0)) throw new Error(server.errorString());

const client = new QTcpSocket();
client.connectToHost(QHostAddress.LocalHost, server.serverPort());
const output = new QTextStream(client);
output.setEncoding(QStringConverter.Utf16BE);
output.setGenerateByteOrderMark(true);
output.write('Grüße\r\n', 21.5, ' °C\r\n').flush();
client.disconnectFromHost();
