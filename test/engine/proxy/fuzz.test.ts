// The reply parsers, without sockets. FUZZ_RUNS sets the number of mutated replies for each, and FUZZ_SEED the seed.
import { describe, expect, test } from 'vitest';
import { formatEndpoint } from '../../../src/engine/endpoint.js';
import { Failures } from '../../../src/engine/failures.js';
import { HandshakeRunner, type HandshakeSteps } from '../../../src/engine/proxy/handshake.js';
import { httpConnect } from '../../../src/engine/proxy/http-connect.js';
import { Command, socks5Request, unwrapDatagram, wrapDatagram } from '../../../src/engine/proxy/socks5.js';
import { END_OF_STREAM, WOULD_BLOCK } from '../../../src/engine/socket-engine.js';
import { HeaderList } from '../../../src/values/header-list.js';
import { CHALLENGE, GRANTED, LOGGED_IN, NO_LOGIN, TUNNEL, WANTS_PASSWORD } from './mock.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 3000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const TARGET = { host: 'localhost', port: 80 };
const latin1 = (text: string) => Buffer.from(text, 'latin1');

/** Numbers below a limit, from a linear congruential generator. */
function dice(seed: number) {
  return (limit: number) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
}

function mutate(original: Buffer, roll: (limit: number) => number): Buffer {
  const bytes = [...original];
  for (let edits = 1 + roll(3); edits > 0; edits--) {
    const from = roll(bytes.length);
    const insertions = [[], [roll(256)], [roll(6)], [13, 10], bytes.slice(from, from + roll(20))];
    bytes.splice(roll(bytes.length + 1), roll(3), ...(insertions[roll(insertions.length)] ?? []));
  }
  return Buffer.from(bytes);
}

/** Plays a steps against `input`, of which only `pause` bytes are there at first. */
function play(steps: HandshakeSteps, input: Buffer, pause = input.length) {
  let used = 0;
  let arrived = pause;
  const socket = {
    write: (data: unknown) => (data as Buffer).length,
    read(target: Buffer, start: number, end: number) {
      if (used === arrived) return arrived === input.length ? END_OF_STREAM : WOULD_BLOCK;
      const count = input.copy(target, start, used, Math.min(arrived, used + end - start));
      used += count;
      return count;
    },
  };
  const runner = new HandshakeRunner(steps, Failures.remoteClosed);
  runner.advance(socket);
  arrived = input.length;
  const outcome = runner.advance(socket);
  if (!outcome) throw new Error('The steps outlived its input');
  const detail = outcome.failure
    ? `${outcome.failure.text} ${JSON.stringify([...(outcome.challenge?.parameters ?? [])])}`
    : outcome.endpoint && formatEndpoint(outcome.endpoint);
  return { isGranted: !outcome.failure, used, detail };
}

describe.each([
  {
    name: 'SOCKS5',
    start: () => socks5Request(Command.Connect, TARGET, { user: 'a', password: 'b' }),
    grants: [
      NO_LOGIN + GRANTED,
      `${WANTS_PASSWORD}${LOGGED_IN}\x05\x00\x00\x04${'\x01'.repeat(18)}`,
      `${NO_LOGIN}\x05\x00\x00\x03\x02ab\x00\x01`,
    ],
    others: ['\x05\xff'],
    /** The grammar of a grant, stated apart from the parser. */
    grantLength(input: Buffer) {
      const [start, type, first = ''] = /^05(?:00|020[15]00)0500000([134])(?=(..))/.exec(input.toString('hex')) ?? [];
      const rest = type === '1' ? 6 : type === '4' ? 18 : 3 + parseInt(first, 16);
      return start && start.length / 2 + rest <= input.length ? start.length / 2 + rest : null;
    },
  },
  {
    name: 'CONNECT',
    start: () => httpConnect(TARGET, new HeaderList(), null),
    grants: [TUNNEL, 'HTTP/1.0 200\n\n', 'HTTP/1.0 200 K\n\r\n', `HTTP/1.1 100 Continue\r\n\r\n${TUNNEL}`],
    others: [CHALLENGE],
    grantLength(input: Buffer) {
      let length = 0;
      for (const [head] of input.toString('latin1').matchAll(/.*?\n\r?\n/gs)) {
        length += head.length;
        if (/^HTTP\/\d\.\d +200\s/.test(head)) return length;
        if (!/^HTTP\/\d\.\d +1(?!01)\d\d\s/.test(head)) break;
      }
      return null;
    },
  },
])('$name', (kind) => {
  test('a reply split at any byte is granted, and nothing after it is taken', () => {
    for (const grant of kind.grants) {
      for (let pause = 0; pause <= grant.length; pause++) {
        expect(play(kind.start(), latin1(`${grant}\r\n\r\n`), pause)).toMatchObject({
          isGranted: true,
          used: grant.length,
        });
      }
    }
  });

  test('a reply cut at any byte counts as a closed connection', () => {
    for (const grant of kind.grants) {
      for (let end = 0; end < grant.length; end++) {
        expect(play(kind.start(), latin1(grant.slice(0, end))).detail).toContain(Failures.remoteClosed.text);
      }
    }
  });

  test('a mutated reply is granted only if it is well-formed, however it is split', { timeout: 60_000 + RUNS }, () => {
    const roll = dice(SEED);
    const samples = [...kind.grants, ...kind.others].map((text) => latin1(`${text}data`));
    let granted = 0;
    for (let run = 0; run < RUNS; run++) {
      const input = mutate(samples[run % samples.length] ?? latin1(''), roll);
      const whole = play(kind.start(), input);
      const split = play(kind.start(), input, roll(input.length));
      const isRight = (whole.isGranted ? whole.used : null) === kind.grantLength(input);
      if (!isRight || JSON.stringify(whole) !== JSON.stringify(split))
        expect.fail(`Seed ${SEED}, run ${run}: ${input.toString('hex')}`);
      if (whole.isGranted) granted++;
    }
    expect(granted).toBeGreaterThan(0);
  });
});

test('a mutated datagram is dropped, or gives the bytes after its header', { timeout: 60_000 + RUNS }, () => {
  const roll = dice(SEED);
  const sample = wrapDatagram(TARGET, latin1('some data to carry'));
  for (let run = 0; run < RUNS; run++) {
    const packet = mutate(sample, roll);
    const size = packet.readUIntBE(0, 3) === 0 ? [NaN, 10, NaN, 7 + packet.readUInt8(4), 22][packet.readUInt8(3)] : NaN;
    const expected = size !== undefined && size <= packet.length ? packet.subarray(size).toString('hex') : undefined;
    if (unwrapDatagram(packet)?.data.toString('hex') !== expected) expect.fail(`Seed ${SEED}, run ${run}`);
  }
});
