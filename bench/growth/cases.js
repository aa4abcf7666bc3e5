// `prepare(size)` builds a case's input and gives the work to measure, which throws unless its outcome is right.
// `heapMiB` limits the JavaScript heap. A case that `isFlat` must cost about the same at any size.
import { equal } from 'node:assert/strict';
import {
  QDataStream,
  QHostAddress,
  QTcpServer,
  QTcpSocket,
  QVariant,
  QxtDataStreamSignalSerializer,
  QxtLineSignalSerializer,
  QxtRPCPeer,
  SO_LINGER,
  SOL_SOCKET,
} from 'qtnet';

const { LocalHost } = QHostAddress;
const MIB = 1024 * 1024;
const PIECE = 1024;
const CLIENTS_AT_ONCE = 200;

function connect(port) {
  const socket = new QTcpSocket();
  socket.setSocketOption(QTcpSocket.LowDelayOption, true);
  socket.connectToHost(LocalHost, port);
  return socket;
}

function connectedPair() {
  const server = new QTcpServer();
  server.listen(LocalHost);
  const sender = connect(server.serverPort());
  sender.waitForConnected();
  server.waitForNewConnection(-1);
  return [sender, server.nextPendingConnection()];
}

function rpcServer(serializer) {
  const server = new QxtRPCPeer();
  server.setSerializer(serializer);
  server.listen(LocalHost);
  return server;
}

/** Each piece is received by itself, since the next is sent only when it has been announced. */
function trickle(sender, receiver, bytes) {
  let sent = 0;
  const sendPiece = () => sent < bytes.length && sender.write(bytes.subarray(sent, (sent += PIECE)));
  receiver.readyRead.connect(sendPiece);
  sendPiece();
}

/** Gives what `read` gives once that is not null. */
function pollWhileTrickling(bytes, read) {
  const [sender, receiver] = connectedPair();
  return new Promise((resolve) => {
    receiver.readyRead.connect(() => {
      const result = read(receiver);
      if (result !== null) resolve(result);
    });
    trickle(sender, receiver, bytes);
  });
}

function transaction(type, valueOfSize) {
  return (size) => {
    const value = valueOfSize(size);
    const output = new QDataStream();
    output.write(type, value);
    const bytes = output.toBuffer();
    let stream;
    function read(socket) {
      (stream ??= new QDataStream(socket)).startTransaction();
      const result = stream.read(type);
      return stream.commitTransaction() ? result : null;
    }
    return async () => equal((await pollWhileTrickling(bytes, read)).length, value.length);
  };
}

function longLine(mebibytes) {
  const line = Buffer.alloc(mebibytes * MIB, 'x').fill('\n', mebibytes * MIB - 1);
  const read = (socket) => (socket.canReadLine() ? socket.readLine() : null);
  return async () => equal((await pollWhileTrickling(line, read)).length, line.length);
}

function oneByteWrites(count) {
  const [sender, receiver] = connectedPair();
  const byte = Buffer.of(1);
  return async () => {
    for (let written = 0; written < count; written++) sender.write(byte);
    equal((await receiver.readExactly(count)).length, count);
  };
}

/** Clients come in waves, and each leaves at its answer. They reset, or TIME_WAIT would use up the ports. */
async function joinAndLeave(port, count, request) {
  async function visit() {
    const socket = connect(port);
    socket.write(request);
    await socket.readExactly(request.length);
    socket.setRawSocketOption(SOL_SOCKET, SO_LINGER, 0);
    socket.abort();
  }
  for (let done = 0; done < count; done += CLIENTS_AT_ONCE)
    await Promise.all(Array.from({ length: CLIENTS_AT_ONCE }, visit));
}

/** Nothing calls `deleteLater`, so the server's list of children has to keep itself short. */
function tcpClients(count) {
  const server = new QTcpServer();
  server.setListenBacklogSize(CLIENTS_AT_ONCE);
  server.listen(LocalHost);
  server.newConnection.connect(() => {
    const socket = server.nextPendingConnection();
    socket.readyRead.connect(server, () => socket.write(socket.readAll()));
  });
  return () => joinAndLeave(server.serverPort(), count, Buffer.from('hello'));
}

function rpcClients(count) {
  const server = rpcServer(new QxtDataStreamSignalSerializer());
  server.attachSlot('hello', (clientId) => server.call(clientId, 'hello'));
  return async () => {
    await joinAndLeave(server.serverPort(), count, server.serializer().serialize('hello'));
    while (server.clients().length > 0) await server.clientDisconnected.nextEmission();
  };
}

function largeFrame(serializer) {
  return async (mebibytes) => {
    const frame = serializer.serialize('take', [Buffer.alloc(mebibytes * MIB, 'text\\with\nescapes')]);
    const [sender, receiver] = connectedPair();
    const peer = new QxtRPCPeer();
    peer.setSerializer(serializer);
    peer.setDevice(receiver);
    return async () => {
      trickle(sender, receiver, frame);
      equal((await new Promise((resolve) => peer.attachSlot('take', resolve))).length, mebibytes * MIB);
    };
  };
}

/** Sends a start and then repeats a piece. Gives the length of the argument that arrives, or the code of the refusal. */
function sendToRpc(serializer, start, piece, repeats, maxFrameSize) {
  const server = rpcServer(serializer);
  if (maxFrameSize) server.setMaxFrameSize(maxFrameSize);
  const socket = connect(server.serverPort());
  socket.bytesWritten.connect(() => socket.bytesToWrite() === 0 && repeats-- > 0 && socket.write(piece));
  socket.write(start);
  return new Promise((resolve) => {
    server.attachSlot('take', (_clientId, list) => resolve(list.length));
    server.errorOccurred.connect((error) => resolve(error.code));
  });
}

/** A list of empty QVariantMaps: 9 bytes each on the wire, and several times that on the heap. */
function tinyElements(fitsTheHeap) {
  return (count) => {
    const serializer = new QxtDataStreamSignalSerializer();
    const element = Buffer.from('000000080000000000', 'hex');
    const one = serializer.serialize('take', [[new QVariant({})]]);
    const at = one.indexOf(element);
    const frame = Buffer.concat([
      one.subarray(0, at),
      Buffer.alloc(count * element.length, element),
      one.subarray(at + element.length),
    ]);
    frame.writeUInt32LE(frame.length - 4);
    frame.writeUInt32BE(count, at - 4);
    return async () => equal(await sendToRpc(serializer, frame, null, 0), fitsTheHeap ? count : 'FrameTooLarge');
  };
}

function pastTheLimit(serializer, startFor) {
  return (mebibytes) => {
    const piece = Buffer.alloc(MIB, 'x');
    return async () =>
      equal(await sendToRpc(serializer, startFor(mebibytes * MIB), piece, mebibytes, 4 * MIB), 'FrameTooLarge');
  };
}

const lengths = new QxtDataStreamSignalSerializer();
const lines = new QxtLineSignalSerializer();

export const CASES = {
  'A QByteArray in 1 KiB pieces, by transactions': {
    size: 3,
    unit: 'MiB',
    prepare: transaction('QByteArray', (mebibytes) => Buffer.alloc(mebibytes * MIB)),
  },
  'A QStringList in 1 KiB pieces, by transactions': {
    size: 100_000,
    unit: 'strings',
    prepare: transaction('QStringList', (count) => Array(count).fill('item')),
  },
  'A line in 1 KiB pieces, polled with canReadLine': { size: 3, unit: 'MiB', prepare: longLine },
  'One-byte writes': { size: 1_000_000, unit: 'writes', prepare: oneByteWrites },
  'TCP clients joining and leaving': { size: 2000, unit: 'clients', prepare: tcpClients },
  'RPC clients joining and leaving': { size: 2000, unit: 'clients', prepare: rpcClients },
  'An RPC frame in 1 KiB pieces, length framing': { size: 3, unit: 'MiB', prepare: largeFrame(lengths) },
  'An RPC frame in 1 KiB pieces, line framing': { size: 2, unit: 'MiB', prepare: largeFrame(lines) },
  'An RPC frame of tiny elements, delivered': { size: 50_000, unit: 'elements', prepare: tinyElements(true) },
  'An RPC frame of tiny elements, refused, 64 MiB heap': {
    size: 350_000,
    unit: 'elements',
    heapMiB: 64,
    prepare: tinyElements(false),
  },
  'An RPC frame past a 4 MiB limit, 32 MiB heap': {
    size: 100,
    unit: 'MiB',
    heapMiB: 32,
    isFlat: true,
    prepare: pastTheLimit(lengths, (size) => Buffer.from(Uint32Array.of(size).buffer)),
  },
  'An RPC line past a 4 MiB limit, 32 MiB heap': {
    size: 100,
    unit: 'MiB',
    heapMiB: 32,
    isFlat: true,
    prepare: pastTheLimit(lines, () => lines.serialize('take').subarray(0, -1)),
  },
};
