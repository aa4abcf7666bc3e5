// Records conversations with real Qt for `npm test`: npx tsx test/qt/remote-objects/record.ts
import { deepStrictEqual } from 'node:assert';
import { writeFileSync } from 'node:fs';
import { QTcpServer, QTcpSocket } from 'qtnet';
import { Wire } from '../../rpc/qxt/peers.js';
import {
  asHost,
  asReplica,
  recordingFile,
  type Chunk,
  type Recording,
} from '../../rpc/remote-objects/conversations.js';
import { start } from '../../support/processes.js';
import { cleanUp, own } from '../../support/scope.js';
import { fullInterface } from './interfaces.js';
import { buildPeer, startListening } from './support.js';

/** A device that stands for the socket, and notes what passes. */
function tapped(socket: QTcpSocket, connection: number, chunks: Chunk[]): Wire {
  function note(from: Chunk[1], bytes: Buffer) {
    const last = chunks.at(-1);
    if (last?.[0] === connection && last[1] === from) last[2] += bytes.toString('hex');
    else chunks.push([connection, from, bytes.toString('hex')]);
    return bytes;
  }
  const wire = new Wire();
  wire.write = (data) => socket.write(note('us', Buffer.from(data)));
  socket.readyRead.connect(() => wire.feed(note('qt', socket.readAll())));
  return wire;
}

for (const qtMajor of [5, 6] as const) {
  const peer = await buildPeer(qtMajor, fullInterface(qtMajor));
  const recording: Recording = { host: [], static: [], dynamic: [] };
  const { url } = await startListening(peer, 'host', 'tcp://127.0.0.1:0');
  const socket = own(new QTcpSocket());
  socket.connectToHost('127.0.0.1', Number(new URL(url).port));
  const outcomes: { seen: unknown; expected: unknown }[] = [
    await asReplica(qtMajor, tapped(socket, 0, recording.host)),
  ];
  for (const mode of ['static', 'dynamic'] as const) {
    const server = own(new QTcpServer());
    let count = 0;
    server.listen('127.0.0.1');
    const outcome = await asHost(qtMajor, (host) => {
      server.newConnection.connect(() =>
        host.addHostSideConnection(tapped(server.nextPendingConnection() as QTcpSocket, count++, recording[mode])),
      );
      start(peer, [mode, `tcp://127.0.0.1:${server.serverPort()}`]);
    });
    outcomes.push(outcome);
  }
  for (const { seen, expected } of outcomes) deepStrictEqual(seen, expected);
  writeFileSync(recordingFile(qtMajor), `${JSON.stringify(recording, null, 1)}\n`);
  await cleanUp();
}
