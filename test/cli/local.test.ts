import { QxtLocalConnectionManager, QxtRPCService } from 'qtnet';
import { expect, test } from 'vitest';
import { connectingLocally, freshName, listeningLocally } from '../support/local.js';
import { own } from '../support/scope.js';
import { listener, qtnet } from './support.js';

test.for(['local', 'localabstract'])('listen and call meet at %s:NAME', async (scheme) => {
  const name = freshName();
  const { finished } = await listener([`${scheme}:${name}`, '--count', '1']);
  const call = await qtnet([
    'call',
    `${scheme}:${name}`,
    'void f(const QString &text, int n);',
    'hello',
    '3',
    '--wait',
    '0',
  ]);
  const { code, stdout, stderr } = await finished;
  expect([call.code, code, stdout]).toEqual([0, 0, '#1 f(QString,int) QString "hello", int 3\n']);
  expect(stderr).toMatch(new RegExp(`Listening on ${scheme}:.*${name}\n.*#1 Connected from process ${process.pid}\n`));
  expect(connectingLocally(name).errorString(), 'no file is left').toContain('Invalid name');
});

test('call prints the result of a request to a local server', async () => {
  const [server, manager, name] = [own(new QxtRPCService<'server'>()), new QxtLocalConnectionManager(), freshName()];
  server.setConnectionManager(manager);
  server.attachSlot('add(int,int)', (_, a, b) => a + b);
  manager.listen(name);
  const args = ['call', `local:${name}`, 'SIGNAL(add(int,int))', '40', '2', '--request'];
  expect(await qtnet(args)).toEqual({ code: 0, stdout: 'int 42\n', stderr: '' });
});

test('a name that is missing, taken or empty is reported', async () => {
  const failureOf = async (...args: string[]) => qtnet(args).then(({ code, stderr }) => `${code} ${stderr}`);
  expect(await failureOf('call', `local:${freshName()}`, 'f')).toMatch(
    /^1 .*Cannot connect to local:.*no server of that name/,
  );
  expect(await failureOf('listen', `local:${listeningLocally().serverName()}`)).toMatch(/^1 .*Address in use/);
  expect(await failureOf('listen', 'local:')).toMatch(/^2 .*Expected a name/);
});
