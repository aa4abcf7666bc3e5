import { QObject, QRemoteObjectHost, QRemoteObjectRegistryHost, QTcpServer, Signal, type RemoteInterface } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { randomRep } from '../../qt/rep-generator.js';
import { eventually } from '../../support/events.js';
import { freshName } from '../../support/local.js';
import { own } from '../../support/scope.js';
import { hostOf, idleSourceOf, inClass, interfaceOf, OVEN } from '../repc/support.js';
import { CONTROL_CODE, HOSTILE, jsonLines, qtnet } from '../support.js';
import { explore, OVEN_CHECKS, watching } from './support.js';

interface Oven extends QObject {
  alarm: Signal<[string, number]>;
  setPhase(phase: number): void;
  setTarget(target: number): void;
  setTray(tray: QObject | null): void;
}

function newTray(): QObject {
  return own(Object.assign(idleSourceOf(OVEN, 'Tray').source, { eject: () => true }));
}

function newOven(slots: object = {}): Oven {
  const oven = idleSourceOf(OVEN).source as unknown as Oven;
  oven.setTray(newTray());
  const usual = {
    add: (a: number, b: number) => a + b,
    add_QString_QString: (a: string, b: string) => a + b,
    start: () => {
      oven.setPhase(4);
      oven.alarm.emit('hot', 2);
    },
    convert: (reading: { degrees: number }, phase: number) => ({ ...reading, degrees: reading.degrees + phase }),
  };
  return Object.assign(oven, usual, slots);
}

const urlOf = (source: QObject) => hostOf(source).hostUrl();

async function expectFailure(args: string[], code: number, reason: string): Promise<void> {
  expect(await qtnet(['objects', ...args])).toEqual({
    code,
    stdout: '',
    stderr: expect.stringContaining(reason) as string,
  });
}

describe.each(['2.0', '1.3'] as const)('with a host on protocol %s, it', (version) => {
  test.each(Object.entries(OVEN_CHECKS))('%s', (_, check) => check(hostOf(newOven(), version).hostUrl(), version));
});

test('it takes a local URL, and a bare host and port', async () => {
  const local = own(new QRemoteObjectHost(`local:${freshName()}`));
  local.enableRemoting(own(newOven()));
  expect(await explore(local.hostUrl(), 'Oven', 'call', 'start')).toBe('');
  expect(await explore(local.hostUrl(), 'Oven', 'get', 'phase')).toBe('4 (Heating)\n');
  expect(await explore(urlOf(newOven()).slice('tcp://'.length))).toBe('Oven (class Oven)\n');
});

test('a registry tells where its objects are', async () => {
  const registry = own(new QRemoteObjectRegistryHost('tcp://127.0.0.1:0'));
  const host = own(new QRemoteObjectHost('tcp://127.0.0.1:0', registry.registryUrl()));
  host.enableRemoting(own(newOven()));
  await eventually(() => Object.hasOwn(registry.registry()?.sourceLocations() ?? {}, 'Oven'));
  expect(await explore(registry.registryUrl(), 'Registry', 'get')).toContain(
    `Oven: {typeName: "Oven", hostUrl: "${host.hostUrl()}"}`,
  );
});

describe('a wrong command line', () => {
  test.each([
    ['', 'Expected tcp://HOST:PORT'],
    ['http://127.0.0.1:1', "not 'http://127.0.0.1:1'"],
    ['tcp://127.0.0.1', 'Expected tcp://HOST:PORT'],
    ['URL Oven put', 'must be get or set or call or watch'],
    ['URL Oven set target', 'Expected URL NAME set PROPERTY VALUE'],
    ['URL Oven call start --count 1', '--count goes with watch or get'],
    ['URL --timeout soon', '--timeout must be an integer'],
    ['URL Oven get __proto__', "'Oven' has no property '__proto__'. It has 'target', 'phase'"],
    ['URL Oven get target.level', "no child object 'target'. It has 'tray'"],
    ['URL Oven set target hot', "The value (int): Expected an integer, not 'hot'"],
    ['URL Oven set target 3000000000', 'The value (int): '],
    ['URL Oven set phase Hot', "no key 'Hot'. Give one of: Idle, Heating, Cooling, a number"],
    ['URL Oven set serial 1', "'serial' is constant"],
    ['URL Oven set tray {}', 'only its source can replace'],
    ['URL Oven call destroy', "'Oven' has no method 'destroy'"],
    ['URL Oven call add 1 2', "Name one overload: 'add(int,int)' or 'add(QString,QString)'"],
    ['URL Oven call add(bool) 1', "It has 'add(int,int)', 'add(QString,QString)'"],
    ['URL Oven call start 1', "'start()' cannot be called with 1 argument"],
    ['URL Oven call add(int,int) 1 3000000000', '3000000000'],
    ['URL Oven call convert {"heat":1} Idle', "Argument 1 (Reading): Reading has no field 'heat'"],
    ['URL Oven watch serial', "'Oven' has no signal 'serial'"],
  ])('%s exits with 2', (line, reason) =>
    expectFailure(line.replace('URL', urlOf(newOven())).split(' ').filter(Boolean), 2, reason),
  );
});

describe('it fails, and says why,', () => {
  function serverThat(greets: (write: (bytes: Buffer) => void, close: () => void) => void): string {
    const server = own(new QTcpServer());
    server.listen('127.0.0.1', 0);
    server.newConnection.connect(() => {
      const socket = server.nextPendingConnection();
      greets(
        (bytes) => socket?.write(bytes),
        () => socket?.close(),
      );
    });
    return `tcp://127.0.0.1:${server.serverPort()}`;
  }

  test('without a host', () => expectFailure([`local:${freshName()}`], 1, 'There is no server of that name'));
  test('without the object', () => expectFailure([urlOf(newOven()), 'Stove'], 1, "no object 'Stove'. It has 'Oven'"));
  test('if the server is silent', () =>
    expectFailure([serverThat(() => undefined), '--timeout', '300'], 1, 'no list of objects within 300 ms'));
  test('if the server leaves', () => expectFailure([serverThat((_, close) => close())], 1, 'has ended'));
  test('if the server speaks something else', () =>
    expectFailure(
      [serverThat((write) => write(Buffer.from('SSH-2.0\r\n')))],
      1,
      'does not greet as Qt Remote Objects',
    ));

  test('if a slot throws', () => {
    const add = () => Promise.reject(new Error('Too hot'));
    return expectFailure([urlOf(newOven({ add })), 'Oven', 'call', 'add(int,int)', '1', '2'], 1, "'add'");
  });

  test('if a slot takes too long', () => {
    const url = urlOf(newOven({ add: () => new Promise(() => undefined) }));
    return expectFailure(
      [url, 'Oven', 'call', 'add(int,int)', '1', '2', '--timeout', '1000'],
      1,
      "'add' gave no result within 1000 ms",
    );
  });

  test('if a child is null', () => {
    const oven = newOven();
    oven.setTray(null);
    return expectFailure([urlOf(oven), 'Oven', 'get', 'tray.level'], 1, "'tray' is null");
  });

  test.each([
    ['no longer offers', (host: QRemoteObjectHost, oven: Oven) => host.disableRemoting(oven)],
    ['has ended|no longer offers', (host: QRemoteObjectHost) => host.destroy()],
  ])('if what it watches is lost: %s', async (reason, lose) => {
    const oven = newOven();
    const host = hostOf(oven);
    const { finished } = await watching(host.hostUrl(), 'Oven');
    lose(host, oven);
    expect(await finished).toMatchObject({ code: 1, stderr: expect.stringMatching(reason) as string });
  });
});

test('set notes a value that the source has adjusted', async () => {
  const oven: Oven = newOven({ pushTarget: (target: number) => oven.setTarget(Math.min(target, 250)) });
  expect(await qtnet(['objects', urlOf(oven), 'Oven', 'set', 'target', '900'])).toEqual({
    code: 0,
    stdout: '250\n',
    stderr: "qtnet: 'target' has changed, but not to the value that was given\n",
  });
});

test('set takes flags, variants, bytes and containers of declared types', async () => {
  const members =
    'ENUM Mode {Fan = 1, Grill = 2}\nFLAG(Modes Mode)\nPROP(Modes a)\nPROP(QVariant b)\nPROP(QByteArray c)\nPROP(QMap<int,Pin> d)';
  const url = urlOf(idleSourceOf(`POD Pin(qint64 id)\n${inClass(members)}`).source);
  const set = (...words: string[]) => explore(url, 'Sample', 'set', ...words);
  expect(await set('a', 'Fan|Grill')).toBe('3 (Fan|Grill)\n');
  expect(await set('b', '{"a": [1, "x"]}')).toBe('{a: [1, "x"]}\n');
  expect(await set('c', '00ff')).toBe('<00ff>\n');
  expect(await set('d', '{"1": {"id": 9007199254740993}}')).toBe('{1: {id: 9007199254740993}}\n');
});

test('watch follows a child that comes later, and ends well at Ctrl-C', async () => {
  const oven = newOven();
  oven.setTray(null);
  const url = urlOf(oven);
  const { output, finished } = await watching(url, 'Oven');
  oven.setTray(newTray());
  await explore(url, 'Oven', 'set', 'tray.level', '5');
  await eventually(() => output.stdout.includes('level'));
  process.emit('SIGINT');
  expect(await finished).toMatchObject({ code: 0, stdout: 'trayChanged an object\ntray.levelChanged 5\n' });
});

describe('the .rep file', () => {
  test.each(['2.0', '1.3'] as const)('of a random class has its members, on protocol %s', async (version) => {
    for (let seed = 0; seed < 3; seed++) {
      const original = randomRep(seed, { qtMajor: version === '2.0' ? 6 : 5 });
      const { source, className } = idleSourceOf(original);
      const text = await explore(hostOf(source, version).hostUrl(), className);
      const [printed, declared] = [text, original].map((file) => interfaceOf(file, className));
      const membersOf = ({ properties, signals, methods }: Partial<RemoteInterface> = {}) => [
        properties?.map(({ name, type }) => [name, type]),
        signals,
        methods,
      ];
      expect(membersOf(printed), text).toEqual(membersOf(declared));
      expect(text.includes("checksum is the host's")).toBe(
        printed?.signatures?.[version] === declared?.signatures?.[version],
      );
    }
  });

  test("says so if its checksum is not the host's", async () => {
    const { source } = idleSourceOf(inClass('SLOT(f(const int &a))'));
    expect(await explore(urlOf(source), 'Sample')).toContain('gets SignatureMismatch');
  });

  test('gives way to the meta-object with --json', async () => {
    expect(jsonLines(await explore(urlOf(newOven()), 'Oven', '--json'))).toMatchObject([
      { className: 'Oven', pods: [{ name: 'Reading' }], children: { tray: { className: 'Tray' } } },
    ]);
  });
});

test("a host's text is made printable, and declares nothing", async () => {
  const name = `a)\n}\n#include <b>\nclass Injected { ${HOSTILE}`;
  const declared: RemoteInterface = {
    className: name,
    properties: [{ name, type: 'QString', modifier: 'CONSTANT', members: { get: 'text' } }],
    enums: [{ name: `${name}::Mode`, keys: { [name]: 1 } }],
  };
  const host = own(new QRemoteObjectHost('tcp://127.0.0.1:0'));
  host.enableRemoting(own(Object.assign(new QObject(), { text: () => HOSTILE })), name, declared);
  const url = host.hostUrl();
  const [list, values, file] = [await explore(url), await explore(url, name, 'get'), await explore(url, name)];
  expect(list + values + file).not.toMatch(CONTROL_CODE);
  expect([list, values].map((text) => text.split('\n').length)).toEqual([2, 2]);
  expect(file.match(/^\s*(?:#|class |PROP|ENUM)/gm)?.map((start) => start.trim())).toEqual([
    '#',
    'class',
    'ENUM',
    'PROP',
  ]);
});
