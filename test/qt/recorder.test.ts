import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { buildQtProgram } from './build.js';
import { buildRecorder, modes, recordTraces, runRecorder, type Trace } from './record.js';
import { type Call, generateScenarios, type Scenario } from './scenarios.js';

const slow = 300_000;

const shipped = ['named', 'random'].flatMap((file) =>
  readFileSync(new URL(`../data/traces/${file}.jsonl`, import.meta.url), 'utf8')
    .trimEnd()
    .split('\n'),
);

function scenario(name: string, calls: Call[], subject: Scenario['subject'] = 'QTcpSocket'): Scenario {
  return { name, subject, steps: calls.map((call) => ({ do: call })) };
}

function withoutOutcome(line: string) {
  const { name, subject, steps } = JSON.parse(line) as Trace;
  const calls = steps.map((step) => step.do);
  return scenario(name, calls, subject);
}

const withoutVersion = (line: string) => line.replace(/"qt":\[[^\]]*\]/, '');
const connect: Call[] = [['connectToHost', '127.0.0.1', 'peer'], ['settle'], ['peer.accept']];

describe.each([6, 5] as const)('the recorder on Qt %i', { timeout: slow }, (qtMajor) => {
  let recorder: string;
  beforeAll(async () => {
    recorder = await buildRecorder(qtMajor);
  }, slow);

  test.each(modes)('prints every shipped trace byte for byte with $name', async (mode) => {
    const lines = await runRecorder(recorder, shipped.map(withoutOutcome), mode);
    expect(lines.map(withoutVersion)).toEqual(shipped.map(withoutVersion));
    expect(lines[0]).toMatch(new RegExp(`"qt":\\["${qtMajor}\\.\\d+"\\]}$`));
  });

  test('looks a name up afresh each time', async () => {
    const attempt: Call[] = [['connectToHost', 'localhost', 'peer'], ['settle'], ['peerName'], ['abort']];
    const { traces } = await recordTraces([scenario('twice', [...attempt, ...attempt])], qtMajor);
    expect(traces[0]?.steps[4]?.events).toEqual(['stateChanged(HostLookupState)']);
    expect(traces[0]?.steps[6]?.result).toBe('localhost');
  });

  test('keeps every byte value, zero included', async () => {
    const bytes = String.fromCharCode(...Array(256).keys());
    const calls: Call[] = [...connect, ['peer.send', bytes], ['settle'], ['readAll']];
    const { traces } = await recordTraces([scenario('bytes', calls)], qtMajor);
    expect(traces[0]?.steps.at(-1)?.result).toBe(bytes);
  });

  test('leaves out a crash, a hang and an open order, and keeps their neighbours', async () => {
    const { traces, leftOut } = await recordTraces(
      [
        scenario('before', connect),
        scenario('crash', [['resumeAccepting']], 'QTcpServer'),
        scenario('hang', [...connect, ['setReadBufferSize', 1], ['peer.send', 'abc'], ['waitForDisconnected', 3]]),
        scenario('order', [...connect, ['write', 'a'], ['peer.send', 'b'], ['settle']]),
        scenario('after', connect),
      ],
      qtMajor,
    );
    expect(traces.map(({ name }) => name)).toEqual(['before', 'after']);
    expect(leftOut).toEqual([
      { name: 'crash', reason: 'Qt crashes' },
      { name: 'hang', reason: 'Qt hangs' },
      { name: 'order', reason: expect.stringMatching(/^differs with/) as string },
    ]);
  });

  test('refuses an operation that it does not know', async () => {
    await expect(recordTraces([scenario('typo', [['raedAll']])], qtMajor)).rejects.toThrow(
      '"typo": unknown operation ["raedAll"]',
    );
  });
});

test('a build without Qt names the packages to install', async () => {
  await expect(buildQtProgram('none', 6, [], ['Missing'])).rejects.toThrow(/Qt6Missing.*apt-get install.*qt6-base-dev/);
});

describe('the generator', () => {
  let traces: Trace[];
  const count = 1000;
  beforeAll(async () => {
    ({ traces } = await recordTraces(generateScenarios(1, count), 6));
  }, slow);

  const stepsOf = (subject: Scenario['subject']) =>
    traces.filter((trace) => trace.subject === subject).flatMap((trace) => trace.steps);

  /** The signals that a call from a slot directly follows in the log. */
  function signalsWithCalls(subject: Scenario['subject']) {
    const logs = stepsOf(subject).map(({ events = [] }) => events);
    return logs.flatMap((log) => log.filter((_, i) => log[i + 1]?.startsWith('>')).map((e) => /^\w*/.exec(e)?.[0]));
  }

  test('gives the same scenarios for the same seed, and others for another', () => {
    const stepsFrom = (seed: number, length: number) => generateScenarios(seed, length).map(({ steps }) => steps);
    expect(stepsFrom(7, 100).slice(0, 50)).toEqual(stepsFrom(7, 50));
    expect(stepsFrom(8, 50)).not.toEqual(stepsFrom(7, 50));
  });

  test('gives scenarios that mostly have one outcome, on connections that are mostly live', () => {
    const steps = stepsOf('QTcpSocket');
    expect(traces.length).toBeGreaterThan(count * 0.8);
    expect(steps.filter(({ after }) => after.startsWith('ConnectedState')).length).toBeGreaterThan(steps.length / 2);
  });

  test('makes calls from inside every signal', () => {
    const socketSignals = [
      ...['stateChanged', 'hostFound', 'connected', 'disconnected', 'errorOccurred'],
      ...['readyRead', 'bytesWritten', 'aboutToClose', 'readChannelFinished'],
    ];
    expect(signalsWithCalls('QTcpSocket')).toEqual(expect.arrayContaining(socketSignals));
    expect(signalsWithCalls('QUdpSocket')).toEqual(expect.arrayContaining(['readyRead', 'bytesWritten', 'connected']));
    expect(signalsWithCalls('QTcpServer')).toContain('newConnection');
  });

  test.each<[Scenario['subject'], string, RegExp]>([
    ['QTcpSocket', 'reconnecting from a slot', /"disconnected @.*"> connectToHost.*"connected @/],
    ['QTcpSocket', 'a name that resolves', /"peerName"\],"result":"localhost"/],
    ['QTcpSocket', 'a name that does not', /errorOccurred\(HostNotFoundError/],
    ['QTcpSocket', 'a refusal', /errorOccurred\(ConnectionRefusedError/],
    ['QTcpSocket', 'binding', /"bind".*"result":true/],
    ['QTcpSocket', 'ReadOnly', /^{"do":\["connectToHost".*"peer",1\]/],
    ['QTcpSocket', 'WriteOnly', /^{"do":\["connectToHost".*"peer",2\]/],
    ['QTcpSocket', 'Text', /^{"do":\["connectToHost".*"peer",19\]/],
    ['QTcpSocket', 'Unbuffered', /^{"do":\["connectToHost".*"peer",35\]/],
    ['QTcpSocket', 'a commit', /^{"do":\["commitTransaction"\].*"ConnectedState/],
    ['QTcpSocket', 'a rollback', /^{"do":\["rollbackTransaction"\].*available=[1-9]/],
    ['QTcpSocket', 'peeking', /"peek",\d\],"result":"\w/],
    ['QTcpSocket', 'skipping', /"skip",\d\],"result":[1-9]/],
    ['QTcpSocket', 'a line', /"readLine"\],"result":"\w/],
    ['QTcpSocket', 'a line with a limit', /"readLine",\d\],"result":"\w/],
    ['QTcpSocket', 'a read limit', /"readBufferSize"\],"result":[1-9]/],
    ['QTcpSocket', 'a wait that succeeds', /"waitForReadyRead",\d\],"result":true/],
    ['QTcpSocket', 'a wait that times out', /"waitFor.*errorOccurred\(SocketTimeoutError/],
    ['QTcpServer', 'accepting', /"nextPendingConnection"\],"result":"ConnectedState"/],
    ['QUdpSocket', 'receiving while bound', /"receiveDatagram"\],"result":"\w.*"BoundState/],
    ['QUdpSocket', 'reading while connected', /"readAll"\],"result":"\w.*"ConnectedState/],
  ])('reaches, on a %s, %s', (subject, _, pattern) => {
    expect(stepsOf(subject).some((step) => pattern.test(JSON.stringify(step)))).toBe(true);
  });
});
