// What `qtnet objects` must print for the oven, whether its host is ours or Qt's.
import { expect } from 'vitest';
import { eventually } from '../../support/events.js';
import { defer } from '../../support/scope.js';
import { interfaceOf, OVEN } from '../repc/support.js';
import { jsonLines, launch, qtnet } from '../support.js';

/** The output of a command that must succeed without a word on standard error. */
export async function explore(...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await qtnet(['objects', ...args]);
  expect([code, stderr]).toEqual([0, '']);
  return stdout;
}

/** `watch`, once it is listening. The test must make it end. */
export async function watching(url: string, name: string, ...args: string[]) {
  const { output, finished } = launch(['objects', url, name, 'watch', ...args]);
  defer(() => void process.emit('SIGINT'));
  await eventually(() => output.stderr !== '');
  return { output, finished };
}

/** Each takes the URL of a host that has a new oven. */
export const OVEN_CHECKS: Record<string, (url: string, version: '1.3' | '2.0') => Promise<void>> = {
  async 'lists the objects'(url, version) {
    const signature = interfaceOf(OVEN, 'Oven').signatures?.[version];
    expect(await explore(url)).toMatch(/^Oven \(class Oven\)$/m);
    expect(jsonLines(await explore(url, '--json'))).toContainEqual({ name: 'Oven', typeName: 'Oven', signature });
  },

  async "prints a .rep file that has the host's checksum"(url, version) {
    const text = await explore(url, 'Oven');
    const [printed, original] = [interfaceOf(text, 'Oven'), interfaceOf(OVEN, 'Oven')];
    expect(printed.signatures?.[version], text).toBe(original.signatures?.[version]);
    expect([printed.methods, printed.signals, printed.pods]).toEqual([
      original.methods,
      original.signals,
      original.pods,
    ]);
    expect(text).toContain("Its checksum is the host's");
  },

  async 'gets the properties'(url) {
    expect((await explore(url, 'Oven', 'get')).split('\n')).toEqual([
      'target = 20',
      'phase = 0 (Idle)',
      'label = "Küche"',
      'serial = 9007199254740993',
      'last = {degrees: 0, unit: 0, sensor: ""}',
      'state = ""',
      'tray.level = 2',
      '',
    ]);
    expect(await explore(url, 'Oven', 'get', 'tray.level')).toBe('2\n');
    expect(jsonLines(await explore(url, 'Oven', 'get', 'serial', '--json'))).toMatchObject([
      { name: 'serial', value: '9007199254740993' },
    ]);
  },

  async 'sets a property, by its push method if it has one'(url) {
    expect(await explore(url, 'Oven', 'set', 'target', '-5')).toBe('-5\n');
    expect(await explore(url, 'Oven', 'set', 'target', '-5')).toBe('-5\n');
    expect(await explore(url, 'Oven', 'set', 'label', 'two words')).toBe('"two words"\n');
    expect(await explore(url, 'Oven', 'set', 'tray.level', '3')).toBe('3\n');
    expect(await explore(url, 'Oven', 'get')).toMatch(/target = -5\n.*label = "two words"\n.*tray.level = 3\n/s);
  },

  async 'says that a read-only property did not change'(url) {
    const { code, stdout, stderr } = await qtnet([
      'objects',
      url,
      'Oven',
      'set',
      'phase',
      'Cooling',
      '--timeout',
      '1000',
    ]);
    expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining("'phase' did not change within 1000 ms")]);
  },

  async 'calls methods'(url) {
    const call = (...words: string[]) => explore(url, 'Oven', 'call', ...words);
    expect(await call('add(int,int)', '40', '2')).toBe('42\n');
    expect(await call('add(const QString &a, QString)', '40', '2')).toBe('"402"\n');
    expect(await call('tray.eject')).toBe('true\n');
    expect(
      jsonLines(await call('convert', '{"degrees":1.5,"unit":"Fahrenheit","sensor":"a"}', 'Heating', '--json')),
    ).toEqual([{ type: 'Reading', result: { degrees: 5.5, unit: 5, sensor: 'a' } }]);
    expect(await call('start')).toBe('');
    expect(await explore(url, 'Oven', 'get', 'phase')).toBe('4 (Heating)\n');
  },

  async 'watches all signals, or those that are named'(url) {
    const all = await watching(url, 'Oven', '--count', '3');
    const named = await watching(url, 'Oven', 'alarm', 'tray.level', '--count', '2', '--json');
    await explore(url, 'Oven', 'call', 'start');
    await explore(url, 'Oven', 'set', 'tray.level', '7');
    expect(await all.finished).toMatchObject({
      code: 0,
      stdout: 'phaseChanged 4 (Heating)\nalarm "hot", 2\ntray.levelChanged 7\n',
    });
    expect(jsonLines((await named.finished).stdout)).toEqual([
      { name: 'alarm', signature: 'alarm(QString,int)', args: ['hot', 2] },
      { name: 'tray.levelChanged', signature: 'levelChanged(int)', args: [7] },
    ]);
  },
};
