import { realpathSync } from 'node:fs';
import { expect, test } from 'vitest';
import { addon } from '../../../src/engine/native/addon.js';
import { ROOT, start } from '../../support/processes.js';

/** The scripts that test another build of the addon name it here. */
const expected = process.env.QTNET_EXPECTED_ADDON;

function expectTheRightAddon(libraries: string[]): void {
  const loaded = libraries.filter((path) => /qtnet[^\\/]*\.node$/.test(path)).map((path) => realpathSync.native(path));
  expect(loaded).toEqual([expected ? realpathSync.native(expected) : expect.stringContaining('qtnet')]);
}

test('this process has loaded the intended build of the addon, and no other', () => {
  expect(addon.constants.SOCK_STREAM).toBeTypeOf('number');
  expectTheRightAddon((process.report.getReport() as { sharedObjects: string[] }).sharedObjects);
});

test('a child process loads the same build', async () => {
  const script = `await import('qtnet');
    console.log(JSON.stringify(process.report.getReport().sharedObjects));`;
  const child = start(process.execPath, ['--input-type=module', '--eval', script]);
  expectTheRightAddon(JSON.parse(await child.line()) as string[]);
});

test('without an addon, the import says what to do', async () => {
  const env = { QTNET_PREBUILD: `${ROOT}/test` };
  const { code, stderr } = await start(process.execPath, ['dist/index.js'], env).finished;
  expect(code).toBe(1);
  expect(stderr).toMatch(/qtnet has no usable addon for .*npm rebuild qtnet/);
});
