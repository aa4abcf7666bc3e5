import { beforeAll, describe, expect, test } from 'vitest';
import { explore, OVEN_CHECKS } from '../cli/objects/support.js';
import { hostOf, idleSourceOf, OVEN } from '../cli/repc/support.js';
import { jsonLines, qtnet } from '../cli/support.js';
import { start, startNode } from '../support/processes.js';
import { buildWithRep } from './remote-objects/build.js';
import { randomRep } from './rep-generator.js';
import { runQtRepc } from './repc-programs.js';

const PANTRY = `
POD Jar(QString label, int grams)
class Pantry
{
    PROP(QList<Jar> jars)
    MODEL shelves(display)
    SLOT(int weigh(QList<Jar> jars))
}
`;

/** Qt does not describe a POD that is only used inside a container. */
const JAR = ['--pod', 'Jar=label:QString,grams:int'];

describe.each([
  [6, '2.0'],
  [5, '1.3'],
] as const)('qtnet objects, with a host on Qt %i,', (qtMajor, version) => {
  let program: string;
  const startHost = () => start(program, []).line();
  beforeAll(async () => {
    program = await buildWithRep(
      'explored-host',
      qtMajor,
      new URL('repc/explored-host.cpp', import.meta.url),
      OVEN + PANTRY,
    );
  }, 300_000);

  test.each(Object.entries(OVEN_CHECKS))('%s', async (_, check) => check(await startHost(), version));

  test.each(['Oven', 'Pantry'])("prints %s as a file that both of Qt's repcs take", async (name) => {
    const url = await startHost();
    const text = await explore(url, name, ...(name === 'Pantry' ? JAR : []));
    const list = jsonLines(await explore(url, '--json')) as { name: string; signature: string }[];
    expect(runQtRepc(qtMajor === 5 ? 6 : 5, text)).toContain(`class ${name}Replica`);
    expect(runQtRepc(qtMajor, text), text).toContain(`"${list.find((each) => each.name === name)?.signature ?? ''}"`);
  });

  test('says which POD it lacks', async () => {
    const url = await startHost();
    // A process of its own, because `--pod` registers its type for good.
    const run = (...args: string[]) => startNode('dist/cli.cjs', ['objects', url, 'Pantry', ...args]).finished;
    expect((await run()).stdout).toContain('// The host does not describe Jar.');
    expect(await run(...JAR, 'set', 'jars', '[{"grams":1}]')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('needs the field label') as string,
    });
    const { code, stderr } = await run('set', 'jars', '[{"grams":1}]');
    expect([code, stderr]).toEqual([2, expect.stringContaining('Unknown type Jar: describe it with --pod')]);
  });

  test('sends and prints containers of PODs', async () => {
    const url = await startHost();
    const jars = '[{"label":"rice","grams":500},{"label":"tea","grams":80}]';
    expect(await explore(url, 'Pantry', ...JAR, 'call', 'weigh(QList<Jar>)', jars)).toBe('580\n');
    expect(await explore(url, 'Pantry', ...JAR, 'set', 'jars', jars)).toBe(
      '[{label: "rice", grams: 500}, {label: "tea", grams: 80}]\n',
    );
  });

  test('prints the rows of a model, beyond those that come first', async () => {
    const url = await startHost();
    expect(await explore(url, 'Pantry', ...JAR, 'get')).toBe('jars = []\nshelves = a model\n');
    expect(await explore(url, 'Pantry', ...JAR, 'get', 'shelves')).toBe('0: "flour"\n1: "salt"\n');
    expect(await explore(url, 'Numbers', 'get', '--count', '1')).toBe('0: {display: "0", toolTip: null}\n');
    const rows = jsonLines(await explore(url, 'Numbers', 'get', '--json'));
    expect([rows.length, rows.at(-1)]).toEqual([
      10_050,
      { row: 10_049, columns: [{ display: '10049', toolTip: null }] },
    ]);
    expect(await qtnet(['objects', url, 'Numbers'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('is a model') as string,
    });
  });

  test('prints the classes of random files, from a host of ours, so that its repc takes them', async () => {
    for (let seed = 0; seed < 30; seed++) {
      const { source, className } = idleSourceOf(randomRep(seed, { qtMajor }));
      const text = await explore(hostOf(source, version).hostUrl(), className);
      expect(runQtRepc(qtMajor, text)).toContain(`class ${className}Replica`);
    }
  });
});
