import { QHostAddress, QVariant, QxtDataStreamSignalSerializer, QxtLineSignalSerializer, QxtRPCPeer } from 'qtnet';
import { beforeAll, describe, expect, test } from 'vitest';
import { start } from '../support/processes.js';
import { own, warnings } from '../support/scope.js';
import { buildQtProgram } from './build.js';

const serializers = { length: QxtDataStreamSignalSerializer, line: QxtLineSignalSerializer };

describe.each([6, 5] as const)('RPC with a program on Qt %i', (qtMajor) => {
  let program: string;
  beforeAll(async () => {
    program = await buildQtProgram('rpc', qtMajor, [new URL('rpc/main.cpp', import.meta.url)]);
  }, 300_000);

  const cases = (['client', 'server'] as const).flatMap((role) =>
    (['length', 'line'] as const).flatMap((framing) =>
      [12, qtMajor === 6 ? 20 : 19].map((version) => ({ role, framing, version })),
    ),
  );

  test.each(cases)('as $role, in $framing framing at version $version', async ({ role, framing, version }) => {
    const peer = own(new QxtRPCPeer());
    peer.setSerializer(new serializers[framing](version));
    const next = (name: string) =>
      new Promise((resolve) => peer.attachSlot(name, (...args) => resolve(args.slice(role === 'client' ? 1 : 0))));
    const hello = next('hello(QString)');

    if (role === 'client') peer.listen(QHostAddress.LocalHost);
    const qt = start(program, [framing, version, ...(role === 'client' ? [peer.serverPort()] : [])].map(String));
    if (role === 'server') peer.connect(QHostAddress.LocalHost, Number(await qt.line()));
    expect(await hello).toEqual([`Qt ${qtMajor}`]);

    peer.call('shout(const QString &, unsigned int)', 'größe\n\\n', 2 ** 32 - 1);
    expect(await next('shouted(QString,qint64)')).toEqual(['GRÖSSE\n\\N', 1n - 2n ** 32n]);

    const values = [true, 10, 0.5, 2n ** 40n, 'x'.repeat(200_000), Buffer.from('\\n\n\\'), { a: [1, 'b'] }];
    peer.call('mirror', ...values, new QVariant({ x: 10, y: 92 }, 'QPoint'));
    expect(await next('mirrored')).toEqual([...values, { x: 10, y: 92 }]);

    const [clientId] = peer.clients();
    const request = (name: string, ...args: unknown[]) =>
      clientId === undefined ? peer.request(name, ...args) : peer.request(clientId, name, ...args);
    expect(await request('add(int,double)', 2, 3)).toBe(5);
    await expect(request('subtract')).rejects.toThrow(/Qt has no subtract/);

    peer.attachSlot('greet(QString)', (...args) => Promise.resolve(`Hello, ${String(args.at(-1))}`));
    peer.call('ask', 'greet(QString)', ['Qt']);
    expect(await next('answered')).toEqual([true, 'Hello, Qt']);
    peer.call('ask', 'missing', []);
    expect(await next('refused')).toEqual([true, 'NoSuchSlot', 'No slot is attached to that name']);

    peer.disconnectAll();
    expect(await qt.finished).toMatchObject({ code: 0, stderr: '' });
    expect(warnings).toEqual([]);
  });
});
