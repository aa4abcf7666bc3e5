// Recorded conversations with one packet mutated. FUZZ_RUNS and FUZZ_SEED choose how many and which.
import { readFileSync } from 'node:fs';
import { QRemoteObjectHost, QRemoteObjectNode, type QRemoteObjectDynamicReplica } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { fullInterface } from '../../qt/remote-objects/interfaces.js';
import { classesOf, VERSIONS } from '../../qt/remote-objects/support.js';
import { passes } from '../../support/events.js';
import { dice, mutate } from '../../support/mutations.js';
import { catchUncaught, own, warnings } from '../../support/scope.js';
import { Wire } from '../qxt/peers.js';
import { recordingFile, type Chunk, type Recording } from './conversations.js';
import { errorsOf } from './support.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 10_000) / 4;
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const OPTIONS = { timeout: 60_000 + 20 * RUNS };
/** A refusal gives its reason, and none of these would be one. */
const ACCIDENT =
  /Cannot read prop|is not a function|is not iterable|call stack|outside (of )?(the|buffer) bounds|Invalid array/;

describe.each([5, 6] as const)('mutated packets of Qt %d', (qtMajor) => {
  const recording = JSON.parse(readFileSync(recordingFile(qtMajor), 'utf8')) as Recording;
  const [read, write] =
    qtMajor === 5 ? (['readUInt32BE', 'writeUInt32BE'] as const) : (['readUInt32LE', 'writeUInt32LE'] as const);

  function packetsOf(chunks: readonly Chunk[]): Buffer[] {
    const packets = [];
    let rest = Buffer.from(chunks.map(([, from, hex]) => (from === 'qt' ? hex : '')).join(''), 'hex');
    for (; rest.length > 0; rest = rest.subarray(4 + rest[read]())) packets.push(rest.subarray(0, 4 + rest[read]()));
    return packets;
  }

  /** Its size is mended, or few would get as far as their values. */
  function damaged(packet: Buffer, below: (limit: number) => number): Buffer {
    const result = Buffer.concat([Buffer.alloc(4), mutate(packet.subarray(4), below)]);
    result[write](result.length - 4);
    return result;
  }

  function expectRefusals(errors: readonly string[], ...codes: string[]) {
    expect(errors.filter((error) => ACCIDENT.test(error))).toEqual([]);
    expect([...new Set(errors.map((error) => error.split(':')[0]))]).toEqual(expect.arrayContaining(codes));
  }

  test('a host refuses them or takes them, and stays whole', OPTIONS, async () => {
    const [below, uncaught, packets] = [dice(SEED), catchUncaught(), packetsOf(recording.static)];
    const host = own(new QRemoteObjectHost());
    const errors = errorsOf(host);
    const { makeThing } = classesOf(fullInterface(qtMajor));
    host.setProtocolVersion(VERSIONS[qtMajor]);
    for (const name of ['From', 'To']) host.enableRemoting(makeThing().object, name);
    const subscriptions = packets.slice(0, 2);
    for (let run = 0; run < RUNS; run++) {
      const wire = new Wire();
      host.addHostSideConnection(wire);
      for (const packet of [...subscriptions, damaged(packets[below(packets.length)] as Buffer, below)])
        wire.feed(packet);
      wire.destroy();
      if (run % 256 === 0) await passes(1);
      warnings.length = 0;
    }
    expectRefusals(errors, 'BadArguments', 'MalformedFrame', 'NoSuchSlot');
    expect([errors.filter((error) => error.startsWith('SlotFailed')), uncaught]).toEqual([[], []]);
  });

  test('a replica refuses them or takes them, and can still be read', OPTIONS, async () => {
    const [below, uncaught, packets] = [dice(SEED), catchUncaught(), packetsOf(recording.host)];
    const node = own(new QRemoteObjectNode());
    const errors = errorsOf(node);
    function readAll(replica: QRemoteObjectDynamicReplica) {
      for (const { name } of replica.metaObject().properties) {
        try {
          replica.property(name);
        } catch (error) {
          expect((error as Error).message).toContain('cannot be read');
        }
      }
    }
    for (let run = 0; run < RUNS; run++) {
      const wire = new Wire();
      const replica = node.acquireDynamic('Second');
      // The third packet has the definition, and most of what can go wrong.
      const at = below(2) === 0 ? 2 : below(packets.length);
      node.addClientSideConnection(wire);
      for (const packet of [...packets.slice(0, Math.min(at, 3)), damaged(packets[at] as Buffer, below)])
        wire.feed(packet);
      readAll(replica);
      for (const each of [replica, wire]) each.destroy();
      if (run % 256 === 0) await passes(1);
      warnings.length = 0;
    }
    expectRefusals(errors, 'BadArguments', 'MalformedFrame');
    expect(uncaught).toEqual([]);
  });
});
