import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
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

describe('batches give the same results', () => {
  const folder = mkdtempSync(join(tmpdir(), 'qtnet-'));
  const sandbox = join(folder, 'sandbox');
  const isFiltered = !readFileSync('/proc/self/status', 'utf8').includes('Seccomp:\t0');
  const NO_RING = { UV_USE_IO_URING: '0' };

  beforeAll(() => {
    execFileSync('cc', ['-Wall', '-Wextra', '-o', sandbox, 'test/hosts/fixtures/sandbox.c'], { cwd: ROOT });
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test.for<[string, string, Record<string, string>, string]>([
    ['where io_uring is refused', 'refuse io_uring_setup', {}, 'AIO'],
    ['where AIO is refused too', 'refuse io_uring_setup refuse io_setup', {}, 'no AIO'],
    ['where AIO starts but takes nothing', 'refuse io_uring_setup refuse io_submit', {}, 'AIO'],
    ['with QTNET_AIO=0', 'refuse io_uring_setup kill io_setup', { QTNET_AIO: '0' }, 'no AIO'],
    // Node 22 tries io_uring itself, whatever the variable says.
    ['with io_uring off in a sandbox that kills', 'refuse io_uring_setup kill io_setup', NO_RING, 'no AIO'],
    ['with io_uring off and no sandbox of ours', '', NO_RING, isFiltered ? 'no AIO' : 'AIO'],
  ])('%s', async ([, rules, env, expected]) => {
    const script = 'test/hosts/fixtures/batches.js';
    const child = rules
      ? start(sandbox, [...rules.split(' '), '--', process.execPath, script], env)
      : start(process.execPath, [script], env);
    expect(await child.finished).toEqual({ code: 0, stdout: `${expected}\n`, stderr: '' });
  });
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
