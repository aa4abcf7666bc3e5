import { QSslCertificate, QSslConfiguration, type QSslError } from 'qtnet';
import { beforeAll, expect, test } from 'vitest';
import { start } from '../support/processes.js';
import { defer } from '../support/scope.js';
import { certificates, makeIdentity } from '../tls/certificates.js';
import { describeError, FAULT_NAMES, FAULT_PAIRS, judge, makeChain } from '../tls/chains.js';
import { NAMES } from '../tls/names.js';
import { play, SCENARIOS, startPeers } from '../tls/scenarios.js';
import { nodeServer, sslServer } from '../tls/sockets.js';
import { buildQtProgram } from './build.js';

let program: string;
beforeAll(async () => {
  program = await buildQtProgram('tls', 6, [new URL('tls/main.cpp', import.meta.url)]);
}, 300_000);

/** Gives a function that has Qt do a task, and gives what happened. */
function startQt() {
  const child = start(program, []);
  return async (task: object): Promise<string[]> => {
    child.process.stdin.write(`${JSON.stringify({ trusted: certificates().ca.cert, ...task })}\n`);
    return JSON.parse(await child.line()) as string[];
  };
}

const errorsIn = (log: string[]) => log.filter((line) => line.startsWith('error: ')).map((line) => line.slice(7));
const TABLE = [[], ...FAULT_NAMES.map((name) => [name]), ...FAULT_PAIRS];

test(`${TABLE.length} chains get Qt's errors and verdicts, with none, all and all but one waived`, async () => {
  const [qt, { server, port }] = [startQt(), await nodeServer()];
  for (const faults of TABLE) {
    const chain = makeChain(...faults);
    server.setSecureContext(chain.serverOptions);
    const { errors } = await judge(chain, port);
    const waivers: QSslError[][] = [[], errors, ...errors.map((kept) => errors.filter((error) => !error.equals(kept)))];
    for (const waived of waivers) {
      const ours = await judge(chain, port, waived);
      const log = await qt({
        ...{ port, name: 'localhost', trusted: chain.trusted.cert, depth: chain.verifyDepth },
        waived: waived.map((error) => [error.error(), error.certificate().toPem().toString()]),
        steps: 'connect, waitForEncrypted, errors',
      });
      expect
        .soft([ours.isAccepted, ...ours.errors.map(describeError)], `${faults.join()} waiving ${waived.length}`)
        .toEqual([log.includes('encrypted'), ...errorsIn(log)]);
    }
  }
}, 600_000);

test(`QSslCertificate.verify gives Qt's errors for the same chains`, async () => {
  const qt = startQt();
  defer(() => QSslConfiguration.setDefaultConfiguration(new QSslConfiguration()));
  for (const faults of TABLE) {
    const { sent, trusted, serverOptions } = makeChain(...faults);
    const settings = new QSslConfiguration();
    settings.setCaCertificates([trusted.certificate]);
    QSslConfiguration.setDefaultConfiguration(settings);
    const ours = QSslCertificate.verify(
      sent.map(({ certificate }) => certificate),
      'localhost',
    );
    const log = await qt({ name: 'localhost', trusted: trusted.cert, chain: serverOptions.cert, steps: 'verify' });
    expect.soft(ours.map(describeError), faults.join()).toEqual(errorsIn(log));
  }
}, 600_000);

test('Qt matches names as the table says', async () => {
  const [qt, { server, port }] = [startQt(), await nodeServer()];
  for (const [name, commonName, altNames, matches, inQt = matches] of NAMES) {
    const { cert, key } = makeIdentity(commonName, { issuer: certificates().ca, altNames });
    server.setSecureContext({ cert, key });
    const log = await qt({ port, name, steps: 'connect, waitForEncrypted' });
    expect.soft(log.includes('encrypted'), `${name} against ${commonName} ${altNames}`).toBe(inQt);
  }
});

/** Qt's log without the differences that docs/tls.md lists. */
function withoutQuirks(log: string[]): string[] {
  return log
    .join('\n')
    .replace(/(errorOccurred\(RemoteHostClosedError\)\n)\1/, '$1')
    .replace(/(stateChanged\(ClosingState\)\n)(alertSent\(0,0\)\n)\1/, '$1$2')
    .replace(/(readChannelFinished\n)alertSent\(0,0\)\n/, '$1')
    .replace(/(stateChanged\(UnconnectedState\)\nreadChannelFinished\ndisconnected)\naboutToClose/, 'aboutToClose\n$1')
    .split('\n');
}

test("blocking clients get Qt's signals and results", async () => {
  const [qt, ports] = [startQt(), await startPeers()];
  for (const [title, [server, steps]] of Object.entries(SCENARIOS)) {
    const port = ports[server] ?? 0;
    expect.soft(play(port, steps), title).toEqual(withoutQuirks(await qt({ port, steps })));
  }
});

test('Qt talks to our server, comes back with its ticket, and sees close_notify', async () => {
  const server = sslServer();
  server.pendingConnectionAvailable.connect(() => {
    const peer = server.nextPendingConnection();
    peer?.readyRead.connect(() => (peer.peek(4).toString() === 'quit' ? peer.close() : peer.write(peer.readAll())));
  });
  const steps = 'connect, write hi, waitForReadyRead, anew, connect, write quit, waitForDisconnected, facts';
  const log = await startQt()({ port: server.serverPort(), steps });
  expect(log.filter((line) => /^(wait|alertReceived)/.test(line))).toEqual([
    'waitForReadyRead: true',
    'alertReceived(0,0)',
    'waitForDisconnected: true',
  ]);
});
