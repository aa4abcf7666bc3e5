import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/events.js';
import { own, warnings } from '../../support/scope.js';
import { Wire } from '../qxt/peers.js';
import { asHost, asReplica, recordingFile, type Chunk, type Recording } from './conversations.js';

/** Feeds what Qt sent, in pieces, each time that we have sent what we did before it. */
async function replay(chunks: readonly Chunk[], wires: readonly Wire[], pieceSize: number) {
  const expected = wires.map(() => '');
  const sent = () => wires.map(({ written }) => Buffer.concat(written).toString('hex'));
  for (const [connection, from, hex] of chunks) {
    if (from === 'us') {
      expected[connection] = `${expected[connection] ?? ''}${hex}`;
      await eventually(() => (sent()[connection] ?? '').length >= (expected[connection] ?? '').length);
    }
    const bytes = Buffer.from(from === 'qt' ? hex : '', 'hex');
    for (let at = 0; at < bytes.length; at += pieceSize) wires[connection]?.feed(bytes.subarray(at, at + pieceSize));
  }
  expect(sent()).toEqual(expected);
}

describe.each([5, 6] as const)('recordings of Qt %d', (qtMajor) => {
  const recording = JSON.parse(readFileSync(recordingFile(qtMajor), 'utf8')) as Recording;

  describe.each([Infinity, 7, 1])('in pieces of %d bytes', (pieceSize) => {
    test('a host', async () => {
      const wire = own(new Wire());
      const [{ seen, expected }] = await Promise.all([
        asReplica(qtMajor, wire),
        replay(recording.host, [wire], pieceSize),
      ]);
      expect([seen, warnings]).toEqual([expected, []]);
    });

    test.each(['static', 'dynamic'] as const)('%s replicas', async (mode) => {
      const wires = [own(new Wire()), own(new Wire())];
      const hosting = asHost(qtMajor, (host) => wires.forEach((wire) => host.addHostSideConnection(wire)));
      const [{ seen, expected }] = await Promise.all([hosting, replay(recording[mode], wires, pieceSize)]);
      expect([seen, warnings]).toEqual([expected, []]);
    });
  });
});
