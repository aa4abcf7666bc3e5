// A chat over RPC: a server, two clients, and signals that travel between them.
import { QAbstractSocket, QHostAddress, QObject, QTcpSocket, QxtRPCPeer, signal } from 'qtnet';

class Room extends QObject {
  readonly posted = signal(this, 'posted(QString,QString)');
  readonly rpc = new QxtRPCPeer<'server'>(this);
  readonly #names = new Map<number, string>();

  constructor() {
    super();
    this.rpc.attachSignal(this.posted);
    this.rpc.attachSlot('join(QString)', (clientId, name) => this.#names.set(clientId, name).size);
    this.rpc.attachSlot('said(QString)', (clientId, text) => this.posted.emit(this.#nameOf(clientId), text));
    this.rpc.clientDisconnected.connect((clientId) => console.log(`server: ${this.#nameOf(clientId)} left`));
    if (!this.rpc.listen(QHostAddress.LocalHost, 0)) throw new Error(this.rpc.errorString());
  }

  #nameOf(clientId: number): string {
    return this.#names.get(clientId) ?? 'somebody';
  }
}

class Guest extends QObject {
  readonly said = signal(this, 'said(QString)');
  readonly heard = signal(this, 'heard(QString,QString)');
  readonly rpc = new QxtRPCPeer(this);

  constructor(readonly name: string) {
    super();
    this.rpc.attachSignal(this.said);
    this.rpc.attachSlot('posted(QString,QString)', this.heard);
    this.heard.connect((from, text) => console.log(`${name} hears ${from}: ${text}`));
  }

  async join(port: number): Promise<void> {
    // rpc.connect(host, port) would do. A socket of our own shows every state that it goes through.
    const socket = new QTcpSocket();
    socket.stateChanged.connect((state) => console.log(`${this.name}: ${QAbstractSocket.SocketState[state]}`));
    this.rpc.setDevice(socket);
    socket.connectToHost(QHostAddress.LocalHost, port);
    const count = await this.rpc.request('join(QString)', this.name);
    console.log(`${this.name} is guest number ${String(count)}`);
  }
}

const room = new Room();
const ada = new Guest('Ada');
const bob = new Guest('Bob');
await ada.join(room.rpc.serverPort());
await bob.join(room.rpc.serverPort());

async function say(guest: Guest, text: string): Promise<void> {
  guest.said.emit(text);
  await Promise.all([ada.heard.nextEmission(), bob.heard.nextEmission()]);
}

await say(ada, 'Hello, Bob');
await say(bob, 'Hello, Ada');

for (const guest of [ada, bob]) {
  const closed = guest.rpc.device()?.destroyed.nextEmission();
  guest.rpc.disconnectServer();
  await closed;
}
room.destroy();
