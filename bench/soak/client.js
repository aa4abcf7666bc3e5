import { QHostAddress, QTcpSocket, SO_LINGER, SOL_SOCKET } from 'qtnet';
import { Sequence } from './traffic.js';

/** One connection in so many closes right after a long farewell, which the server is still echoing. */
const FAREWELL_ODDS = 200;
const FAREWELL_SIZE = 2 * 1024 * 1024;

const ORDERLY_ENDINGS = [(socket) => socket.disconnectFromHost(), (socket) => socket.close()];
const ENDINGS = [
  ...ORDERLY_ENDINGS,
  (socket) => socket.abort(),
  (socket) => socket.destroy(),
  (socket) => {
    socket.setRawSocketOption(SOL_SOCKET, SO_LINGER, 0);
    socket.abort();
  },
];

/** What all clients have done. The server must arrive at the same counts. */
export const counts = { opened: 0, closed: 0, messages: 0, bytes: 0 };

/** One connection. It throws from its slots at any error, and at any message that is not the one it has sent. */
export class Client {
  #socket = new QTcpSocket();
  #sent = new Sequence();
  #received = new Sequence();
  #roll;
  #onAnswered;

  constructor(port, roll) {
    const socket = this.#socket;
    this.#roll = roll;
    counts.opened++;
    socket.errorOccurred.connect(() => {
      throw new Error(`Connection failed after ${counts.opened} were opened: ${socket.errorString()}`);
    });
    socket.disconnected.connect(() => counts.closed++);
    socket.readyRead.connect(() => {
      while (this.#received.read(socket));
      if (this.#received.count === this.#sent.count) this.#onAnswered();
    });
    socket.setSocketOption(QTcpSocket.LowDelayOption, true);
    socket.connectToHost(QHostAddress.LocalHost, port);
  }

  /** Sends a few messages, and resolves when all have come back. */
  exchange() {
    for (let count = this.#roll(3); count >= 0; count--) this.#send();
    return new Promise((resolve) => (this.#onAnswered = resolve));
  }

  /** Ends the connection in one of the ways that there are. */
  async leave() {
    if (this.#socket.bytesAvailable() > 0) throw new Error('More came back than was sent');
    if (this.#roll(FAREWELL_ODDS) > 0) return ENDINGS[this.#roll(ENDINGS.length)](this.#socket);
    while (this.#socket.bytesToWrite() < FAREWELL_SIZE) this.#send(false);
    ORDERLY_ENDINGS[this.#roll(ORDERLY_ENDINGS.length)](this.#socket);
    await this.#socket.disconnected.nextEmission();
  }

  #send(mayFlush = true) {
    const message = this.#sent.make(this.#roll);
    const cut = this.#roll(message.length);
    counts.messages++;
    counts.bytes += message.length;
    this.#socket.write(message.subarray(0, cut));
    if (mayFlush && this.#roll(4) === 0 && this.#socket.state() === QTcpSocket.ConnectedState) this.#socket.flush();
    this.#socket.write(message.subarray(cut));
  }
}
