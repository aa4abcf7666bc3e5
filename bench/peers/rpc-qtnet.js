import { QAbstractSocket, QHostAddress, QxtRPCPeer } from 'qtnet';

export function serve() {
  const peer = new QxtRPCPeer();
  peer.clientConnected.connect((id) =>
    peer.connectionManager().client(id).setSocketOption(QAbstractSocket.LowDelayOption, 1),
  );
  peer.attachSlot('echo(QString,int)', (id, text, number) => peer.call(id, 'echoed(QString,int)', text, number));
  peer.attachSlot('ask(QString,int)', (id, text) => text);
  peer.attachSlot('shout(QString,int)', (id, text, number) => peer.call('news(QString,int)', text, number));
  peer.listen(QHostAddress.LocalHost, 0);
  return peer.serverPort();
}

export async function connect(port, { echoed, news }) {
  const peer = new QxtRPCPeer();
  peer.attachSlot('echoed(QString,int)', echoed);
  peer.attachSlot('news(QString,int)', news);
  peer.connect(QHostAddress.LocalHost, port);
  await peer.connectedToServer.nextEmission();
  peer.device().setSocketOption(QAbstractSocket.LowDelayOption, 1);
  await peer.request('ask(QString,int)', '', 0);
  return {
    echo: (text, number) => peer.call('echo(QString,int)', text, number),
    request: (text, number) => peer.request('ask(QString,int)', text, number),
    shout: (text, number) => peer.call('shout(QString,int)', text, number),
  };
}
