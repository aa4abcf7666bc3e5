import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT, start } from '../support/processes.js';

const COUNT_RINGS = `
  import { readdirSync, readlinkSync } from 'node:fs';
  import { QTcpServer } from 'qtnet';
  const isRing = (fd) => { try { return readlinkSync('/proc/self/fd/' + fd).includes('io_uring'); } catch { return false; } };
  const rings = () => readdirSync('/proc/self/fd').filter(isRing).length;
  const before = rings();
  new QTcpServer().unref().listen('127.0.0.1');
  console.log(rings() - before);`;

test.for(['UV_USE_IO_URING', 'QTNET_IO_URING'])('%s=0 keeps io_uring off', async (name) => {
  const child = start(process.execPath, ['--input-type=module', '--eval', COUNT_RINGS], { [name]: '0' });
  expect(await child.line()).toBe('0');
});

test('io_uring is not compiled for the systems where libuv keeps it off', () => {
  const hasRing = (...flags: string[]) =>
    execFileSync('cc', ['-E', '-w', ...flags, 'native/ring.c'], { cwd: ROOT, encoding: 'utf8' }).includes(
      'sq_off.tail',
    );
  expect(hasRing()).toBe(true);
  expect(['__ANDROID__', '__arm__', '__powerpc64__'].filter((system) => hasRing(`-D${system}`))).toEqual([]);
});

test('the addon looks for every libuv function that it calls, since a missing one would end the process', () => {
  const imports = execFileSync('nm', ['-D', '--undefined-only', 'build/Release/qtnet.node'], { cwd: ROOT });
  const checked = readFileSync(`${ROOT}/native/loop.c`, 'utf8').match(/(?<=")uv_\w+/g);
  expect(checked?.sort()).toEqual(
    String(imports)
      .match(/\buv_\w+/g)
      ?.sort(),
  );
});
