import { QDataStream } from 'qtnet';
import { expect, it } from 'vitest';
import { eventually } from '../support/events.js';
import { connectedPair } from '../support/sockets.js';

it.each([
  [1, 3],
  [7, 20],
  [50_001, 20_000],
])('a "start, read, commit" slot gets whole records from a socket in pieces of %i bytes', async (piece, count) => {
  const { client, peer } = await connectedPair();
  const lines = Array.from({ length: count }, (_, i) => `line ${i}`);
  const sent = [lines, [], lines.toReversed()].map((list, i) => [`topic ${i}`, list] as const);
  const out = new QDataStream();
  for (const [topic, list] of sent) out.write('QString', topic).write('QStringList', list);
  const bytes = out.toBuffer();

  let offset = 0;
  const sendPiece = () => client.write(bytes.subarray(offset, (offset += piece)));
  const received: unknown[] = [];
  const stream = new QDataStream(peer);
  peer.readyRead.connect(() => {
    for (;;) {
      stream.startTransaction();
      const record = [stream.read('QString'), stream.read('QStringList')];
      if (!stream.commitTransaction()) break;
      received.push(record);
    }
    sendPiece();
  });
  sendPiece();

  await eventually(() => received.length === sent.length);
  expect(received).toEqual(sent);
  expect([stream.status(), peer.bytesAvailable()]).toEqual([QDataStream.ReadPastEnd, 0]);
});
