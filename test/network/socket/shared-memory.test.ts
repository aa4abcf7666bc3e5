// All sockets receive into the same memory. No later receive may change bytes that are unread or were given out.
import { QDataStream, qRegisterMetaTypeStreamOperators, type QTcpSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { connectedPair } from '../../support/sockets.js';

type Pair = Awaited<ReturnType<typeof connectedPair>>;

/** A blocking wait receives alone, and so never in a batch. */
function deliver({ client, peer }: Pair, text: string): void {
  client.write(text);
  client.flush();
  expect(peer.waitForReadyRead()).toBe(true);
}

/** What a reader may do with `abcdef`. It gives a check of all six, to be made later. */
const readers: Record<string, (socket: QTcpSocket) => () => Buffer[]> = {
  'left unread': (socket) => () => [socket.readAll()],
  'read whole': (socket) => {
    const all = socket.readAll();
    return () => [all];
  },
  'read in part': (socket) => {
    const first = socket.read(2);
    return () => [first, socket.readAll()];
  },
  'peeked at': (socket) => {
    const seen = socket.peek(6);
    return () => [seen];
  },
  'put back': (socket) => {
    socket.ungetChar(socket.getChar());
    return () => [socket.readAll()];
  },
  'decoded in part': (socket) => {
    const first = new QDataStream(socket).read('quint8');
    return () => [Buffer.of(first), socket.readAll()];
  },
  'held by a transaction': (socket) => {
    socket.startTransaction();
    socket.skip(6);
    return () => {
      socket.rollbackTransaction();
      return [socket.readAll()];
    };
  },
};

describe.for(Object.entries(readers))('bytes that a slot has %s', ([, read]) => {
  async function check(meddle: (other: Pair) => void, meddleLater: (other: Pair) => void) {
    const [pair, other] = [await connectedPair(), await connectedPair()];
    let finish = (): Buffer[] => [];
    pair.peer.readyRead.connect(() => {
      meddle(other);
      finish = read(pair.peer);
      meddle(other);
    });
    deliver(pair, 'abcdef');
    meddleLater(other);
    expect(String(Buffer.concat(finish()))).toBe('abcdef');
  }
  const overwrite = (other: Pair) => deliver(other, 'XXXXXXXXXXXX');
  const rest = () => undefined;

  test('outlast a later receive', () => check(rest, overwrite));
  test('outlast a receive inside that slot', () => check(overwrite, rest));
});

test('a wait inside a slot adds to the bytes that called the slot', async () => {
  const [pair, other] = [await connectedPair(), await connectedPair()];
  pair.peer.readyRead.connect(() => {
    deliver(pair, 'def');
    deliver(other, 'XXXXXX');
  });
  deliver(pair, 'abc');
  expect(String(pair.peer.readAll())).toBe('abcdef');
});

test('a transaction that began before the bytes came can still be rolled back', async () => {
  const [pair, other] = [await connectedPair(), await connectedPair()];
  pair.peer.startTransaction();
  pair.peer.readyRead.connect(() => pair.peer.skip(3));
  deliver(pair, 'abc');
  deliver(pair, 'def');
  deliver(other, 'XXXXXX');
  pair.peer.rollbackTransaction();
  expect(String(pair.peer.readAll())).toBe('abcdef');
});

test('a stream operator may peek at the socket that it is read from', async () => {
  const pair = await connectedPair();
  qRegisterMetaTypeStreamOperators<number>('Peeking', {
    read(stream) {
      pair.peer.peek(1);
      return stream.read('quint8');
    },
    write: (stream, byte) => stream.write('quint8', byte),
  });
  const stream = new QDataStream(pair.peer);
  const bytes: unknown[] = [];
  pair.peer.readyRead.connect(() => bytes.push(stream.read('quint8'), stream.read('Peeking'), stream.read('Peeking')));
  deliver(pair, 'abcd');
  expect([bytes, String(pair.peer.readAll())]).toEqual([[...Buffer.from('abc')], 'd']);
});
