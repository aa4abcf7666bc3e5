// The tutorial and the README, as printed, in a project that has installed the tarball. Needs the npm registry.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { snippetsOf, Terminal } from '../support/manual.js';
import { ROOT } from '../support/processes.js';
import { buildQtProgram } from './build.js';

const SOURCE = join(ROOT, 'examples/thermostat/main.cpp');
const LISTENING = 'Listening on port 7400\n';
/** The cross compilers are the business of the package tests, so here the install compiles the addon. */
const FROM_SOURCE = {
  npm_config_build_from_source: 'true',
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

const tutorial = snippetsOf('docs/tutorial.md');
const inLanguage = (...languages: string[]) => tutorial.filter(({ language }) => languages.includes(language));
const scratch = mkdtempSync(join(tmpdir(), 'qtnet-manual-'));
afterAll(() => rmSync(scratch, { recursive: true }));

describe('a reader', { timeout: 600_000 }, () => {
  test('follows the tutorial from an empty folder', async () => {
    mkdirSync(join(scratch, 'qtnet'));
    await new Terminal(ROOT).run(`npm pack --ignore-scripts --pack-destination '${join(scratch, 'qtnet')}'`);

    const terminal = new Terminal(scratch, FROM_SOURCE);
    const steps = tutorial.filter(({ language }) => !['cpp', 'mermaid'].includes(language));
    for (const step of steps) await terminal.follow(step);
    expect(inLanguage('js').filter(({ output }) => !output)).toEqual([]);
  });

  test("gets the same from the tutorial's programs with Qt 5", async () => {
    const terminal = new Terminal(join(scratch, 'heating'));
    await terminal.start(`'${await buildQtProgram('thermostat', 5, [SOURCE])}'`, LISTENING);
    for (const step of inLanguage('js')) await terminal.follow(step);
  });

  test('follows the README in another project', async () => {
    const [inClone, ...steps] = snippetsOf('README.md');
    // .ci/run runs the first two, and the package tests run the third.
    expect(inClone?.code.match(/^npm \w+/gm)).toEqual(['npm start', 'npm test', 'npm pack']);

    const terminal = new Terminal(scratch, FROM_SOURCE);
    await terminal.run('mkdir project; cd project; npm init --yes');
    await terminal.start('../heating/build/thermostat', LISTENING);
    for (const step of steps) await terminal.follow(step);
    expect(steps.filter(({ language, output }) => language === 'js' && !output)).toEqual([]);
  });
});

test.for(inLanguage('cpp'))('the Qt program has the line $code', ({ code }) => {
  expect(readFileSync(SOURCE, 'utf8')).toContain(code);
});

test("the diagram has a connection's signals in the order in which the tutorial's program prints them", () => {
  const drawn = inLanguage('mermaid')[0]?.code.match(/(?<=-->>You: ).*/g) ?? [];
  const printed = inLanguage('js').find(({ code }) => code.startsWith('// signals.js'))?.output;
  // That program neither writes nor is hung up on.
  expect(`${drawn.filter((signal) => !/^(bytesWritten|errorOccurred)/.test(signal)).join('\n')}\n`).toBe(printed);
});
