// The lives that a socket can have. Between them they emit every signal, in every state that it can come in.
import { QHostAddress, QNetworkProxy, QTcpSocket, QUdpSocket, type QAbstractSocket } from 'qtnet';
import { RawSocket } from '../support/raw-socket.js';

/** What a story can do. A slot may end the socket at any point, and the story is then left off. */
export interface Stage<Socket> {
  socket: Socket;
  /** Has a bare socket closed when the story is over. */
  keep: (far: RawSocket) => RawSocket;
  /** Lets the socket work until it has emitted this signal. */
  until: (label: string) => Promise<void>;
  accept: (listener: RawSocket) => Promise<RawSocket>;
}

export interface Story {
  name: string;
  create(): QAbstractSocket;
  /** The signals to act in. */
  labels: string[];
  play(stage: Stage<QAbstractSocket>): Promise<void>;
}

const { LocalHost } = QHostAddress;
export const STARTING = ['HostLookupState', 'ConnectingState', 'hostFound'];
const CONNECTING = [...STARTING, 'ConnectedState', 'connected'];
const ENDING = ['ClosingState', 'UnconnectedState', 'readChannelFinished', 'disconnected'];
const FAILING = ['UnconnectedState', 'errorOccurred'];

function tcp(name: string, labels: string[], play: (stage: Stage<QTcpSocket>) => Promise<void>): Story {
  return { name: `QTcpSocket ${name}`, create: () => new QTcpSocket(), labels, play };
}

function udp(name: string, labels: string[], play: (stage: Stage<QUdpSocket>) => Promise<void>): Story {
  return { name: `QUdpSocket ${name}`, create: () => new QUdpSocket(), labels, play };
}

async function connect({ socket, keep, until, accept }: Stage<QTcpSocket>): Promise<RawSocket> {
  const listener = keep(RawSocket.listening());
  socket.connectToHost(LocalHost, listener.port());
  await until('connected');
  return accept(listener);
}

export const STORIES: Story[] = [
  tcp(
    'whose peer answers and closes',
    [...CONNECTING, 'bytesWritten', 'readyRead', 'errorOccurred', ...ENDING],
    async (stage) => {
      const far = await connect(stage);
      stage.socket.write('ping');
      await stage.until('bytesWritten');
      far.send('pong');
      await stage.until('readyRead');
      far.shutdown();
      await stage.until('disconnected');
    },
  ),
  tcp('that writes to a peer that has reset', ['errorOccurred', 'aboutToClose', ...ENDING.slice(1)], async (stage) => {
    (await connect(stage)).reset();
    while (stage.socket.write('ping') > 0 && stage.socket.flush());
    await stage.until('disconnected');
  }),
  tcp('that closes with bytes unsent', ['aboutToClose', 'bytesWritten', ...ENDING], async (stage) => {
    await connect(stage);
    stage.socket.write('last words');
    stage.socket.close();
    await stage.until('disconnected');
  }),
  tcp('that is asked to disconnect while connecting', ['connected', ...ENDING], async ({ socket, keep, until }) => {
    socket.connectToHost(LocalHost, keep(RawSocket.listening()).port());
    socket.disconnectFromHost();
    await until('disconnected');
  }),
  tcp('that binds first', ['BoundState', ...CONNECTING], async (stage) => {
    stage.socket.bind(LocalHost);
    await stage.until('BoundState');
    (await connect(stage)).close();
    await stage.until('disconnected');
  }),
  tcp('that is destroyed', ['aboutToClose', ...ENDING.slice(1), 'destroyed'], async (stage) => {
    await connect(stage);
    stage.socket.destroy();
  }),
  tcp('that is refused', [...STARTING, ...FAILING], async ({ socket, keep, until }) => {
    socket.connectToHost(LocalHost, keep(RawSocket.bound('tcp')).port());
    await until('errorOccurred');
  }),
  tcp('whose host is not found', ['HostLookupState', ...FAILING], async ({ socket, until }) => {
    socket.connectToHost('bad..name', 1);
    await until('errorOccurred');
  }),
  tcp('whose proxy wants credentials', ['proxyAuthenticationRequired', ...FAILING], async (stage) => {
    const { socket, keep } = stage;
    const proxy = keep(RawSocket.listening());
    socket.setProxy(new QNetworkProxy(QNetworkProxy.HttpProxy, '127.0.0.1', proxy.port()));
    socket.connectToHost(LocalHost, keep(RawSocket.bound('tcp')).port());
    const far = await stage.accept(proxy);
    far.send('HTTP/1.1 407 No\r\nProxy-Authenticate: Basic realm="x"\r\nContent-Length: 0\r\n\r\n');
    await stage.until('errorOccurred');
  }),
  tcp('that gets no answer', FAILING, async ({ socket, keep, until }) => {
    const port = keep(RawSocket.listening(0)).port();
    keep(RawSocket.connected(port));
    socket.setConnectTimeout(1);
    socket.connectToHost(LocalHost, port);
    await until('errorOccurred');
  }),
  udp(
    'that is bound',
    ['BoundState', 'bytesWritten', 'readyRead', ...ENDING.slice(0, -1)],
    async ({ socket, keep, until }) => {
      const far = keep(RawSocket.bound('udp'));
      socket.bind(LocalHost);
      await until('BoundState');
      socket.writeDatagram('ping', LocalHost, far.port());
      await until('bytesWritten');
      for (const text of ['one', 'two', 'three']) far.sendTo(text, socket.localPort());
      await until('readyRead');
      socket.close();
    },
  ),
  udp(
    'that is connected',
    [...CONNECTING, 'bytesWritten', 'readyRead', 'aboutToClose', ...ENDING, 'destroyed'],
    async ({ socket, keep, until }) => {
      const far = keep(RawSocket.bound('udp'));
      socket.connectToHost(LocalHost, far.port());
      await until('connected');
      socket.write('ping');
      await until('bytesWritten');
      far.sendTo('pong', socket.localPort());
      await until('readyRead');
      socket.close();
      socket.destroy();
    },
  ),
  udp('that cannot bind', ['errorOccurred'], async ({ socket, keep, until }) => {
    socket.bind(LocalHost, keep(RawSocket.bound('udp')).port(), QUdpSocket.DontShareAddress);
    await until('errorOccurred');
  }),
  udp('that sends too much', ['BoundState', 'errorOccurred'], async ({ socket, keep, until }) => {
    socket.bind(LocalHost);
    await until('BoundState');
    socket.writeDatagram(Buffer.alloc(70_000), LocalHost, keep(RawSocket.bound('udp')).port());
    await until('errorOccurred');
    socket.close();
  }),
];
