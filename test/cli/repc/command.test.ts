import { existsSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileRep } from '../../../src/cli/repc/compile.js';
import { folderWith } from '../../support/folders.js';
import { qtnet } from '../support.js';
import { OVEN } from './support.js';

const EXPECTED = compileRep(OVEN, 'stdin');

function paths(text = OVEN): [input: string, output: string] {
  const folder = folderWith({ 'my oven.rep': text });
  return [join(folder, 'my oven.rep'), join(folder, 'new folder', 'rep_oven.ts')];
}

test('writes the file and its folder, and names no folder in it', async () => {
  const [input, output] = paths();
  expect(await qtnet(['repc', input, '-o', output])).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(readFileSync(output, 'utf8')).toBe(compileRep(OVEN, 'my oven.rep'));
});

test('leaves a file alone that is up to date', async () => {
  const [input, output] = paths();
  await qtnet(['repc', input, '-o', output]);
  utimesSync(output, 1000, 1000);
  await qtnet(['repc', input, '-o', output]);
  expect(statSync(output).mtimeMs).toBe(1_000_000);
});

test('--check tells a missing or stale file from a current one, whatever its line ends', async () => {
  const [input, output] = paths();
  const check = async () => (await qtnet(['repc', input, '-o', output, '--check'])).code;
  expect([await check(), existsSync(output)]).toEqual([1, false]);
  await qtnet(['repc', input, '-o', output]);
  writeFileSync(output, readFileSync(output, 'utf8').replaceAll('\n', '\r\n'));
  expect(await check()).toBe(0);
  writeFileSync(input, OVEN.replace('20', '21'));
  expect(await check()).toBe(1);
});

test("takes types from the files whose headers it includes, which leave the class's checksums as they are", async () => {
  const shop = '#include "common/rep_money_replica.h"\nclass Shop { PROP(Money cash) CLASS till(Till) }';
  const folder = folderWith({
    'shop.rep': shop,
    'common/money.rep': '#include <rep_till_source.h>\n#include "../rep_shop_source.h"\nPOD Money(qint64 cents)',
    'common/till.rep': 'class Till { PROP(bool open) }',
  });
  const { code, stdout, stderr } = await qtnet(['repc', join(folder, 'shop.rep')]);
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toContain("pods: [{ name: 'Money', fields: [{ name: 'cents', type: 'qlonglong' }] }]");
  expect(stdout).toContain('till(): TillReplica | null');
  expect(stdout.match(/signatures: .*/g)?.at(-1)).toBe(/signatures: .*/.exec(compileRep(shop, 'shop.rep'))?.[0]);

  writeFileSync(join(folder, 'common/till.rep'), 'class Till { PROP(bool) }');
  expect((await qtnet(['repc', join(folder, 'shop.rep')])).stderr).toContain(
    `${join(folder, 'common/till.rep')}:1:23: `,
  );
});

test('a fault is named with its place, and nothing is written', async () => {
  const [input, output] = paths('class Oven {\n  PROP(int)\n}');
  const stderr = `qtnet: ${input}:2:11: Expected the name of the property, not ')'\n`;
  expect(await qtnet(['repc', input, '-o', output])).toEqual({ code: 1, stdout: '', stderr });
  expect(existsSync(output)).toBe(false);
});

test.each([
  ['as it is', Buffer.from(OVEN)],
  ['with a byte-order mark', Buffer.from(`\ufeff${OVEN}`)],
  ['with CRLF', Buffer.from(OVEN.replaceAll('\n', '\r\n'))],
  ['with CR', Buffer.from(OVEN.replaceAll('\n', '\r'))],
  ['with tabs', Buffer.from(OVEN.replaceAll('    ', '\t'))],
  ['with no line end at its end', Buffer.from(OVEN.trimEnd())],
  ["with DOS's end mark", Buffer.from(`${OVEN}\x1a`)],
  ['in UTF-16', Buffer.from(`\ufeff${OVEN}`, 'utf16le')],
  ['in big-endian UTF-16', Buffer.from(`\ufeff${OVEN}`, 'utf16le').swap16()],
  ['with directives', Buffer.from(`${OVEN}#pragma once\n#HEADER namespace a {\n#FOOTER }\n#define A \\\n "b\n`)],
])('a file %s gives the same output', async (_, bytes) => {
  expect(await qtnet(['repc', '-'], bytes)).toEqual({ code: 0, stdout: EXPECTED, stderr: '' });
});

test('a code page costs a comment its accents, but is refused in a value', async () => {
  const inComment = await qtnet(['repc', '-'], Buffer.from(OVEN.replace('Küche', 'Kitchen'), 'latin1'));
  expect([inComment.code, inComment.stderr]).toEqual([
    0,
    expect.stringContaining('stdin:21: warning: This is not UTF-8'),
  ]);
  const inValue = await qtnet(['repc', '-'], Buffer.from(OVEN, 'latin1'));
  expect([inValue.code, inValue.stderr]).toEqual([1, expect.stringContaining('stdin:24:26: A character of this text')]);
});

test.each([
  [['repc'], '', 2, 'Expected one .rep file'],
  [['repc', 'a.rep', 'a.ts'], '', 2, 'The output goes after -o'],
  [['repc', 'a.rep', '-o', 'b.rep'], '', 2, 'must not replace b.rep'],
  [['repc', 'a.txt', '-o', './a.txt'], '', 2, 'must not replace ./a.txt'],
  [['repc', 'a.rep', '--check'], '', 2, '--check needs -o'],
  [['repc', 'no such file.rep'], '', 1, 'Cannot read no such file.rep'],
  [['repc', '-', '-o', import.meta.dirname], OVEN, 1, 'Cannot write'],
  [['repc', '-'], Buffer.from(OVEN, 'utf16le'), 1, 'is no text in UTF-8'],
  [['repc', '-'], 'class Oven {\x1b[0m}', 1, "stdin:1:13: Unexpected character '\\u001b'"],
  [['repc', '-'], '', 0, 'declares no class'],
])('case %#: %j says what is wrong', async (args, input, code, reason) => {
  expect(await qtnet(args, input)).toMatchObject({ code, stderr: expect.stringContaining(reason) as string });
});
