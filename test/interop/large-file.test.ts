import { createHash, randomBytes } from 'node:crypto';
import { createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listen } from '../http/servers.js';
import { runNode } from '../support/processes.js';
import { defer } from '../support/scope.js';

const SIZE = 2 ** 30;

async function hashOf(...sources: (string | AsyncIterable<Buffer>)[]): Promise<string> {
  const hash = createHash('sha1');
  for (const source of sources)
    for await (const piece of typeof source === 'string' ? [source] : source) hash.update(piece);
  return hash.digest('hex');
}

/** Mostly holes, with enough noise between them to show a piece that is out of place. */
async function writeSparse(path: string): Promise<void> {
  const file = await open(path, 'w');
  for (let at = 0; at < SIZE - 64; at += 250_007) await file.write(randomBytes(64), 0, 64, at);
  await file.truncate(SIZE);
  await file.close();
}

test('a file of 1 GiB goes up and comes down whole, in flat memory', { timeout: 300_000 }, async ({ annotate }) => {
  const folder = mkdtempSync(join(tmpdir(), 'qtnet-large-'));
  defer(() => rmSync(folder, { recursive: true }));
  const [source, target] = [join(folder, 'source'), join(folder, 'target')];
  await writeSparse(source);
  let uploaded = '';
  const server = createServer((request, response) => {
    if (request.method === 'GET') createReadStream(source).pipe(response);
    else void hashOf(request).then((hash) => response.end((uploaded = hash)));
  });
  const { url } = await listen(server, 'http');

  const output = await runNode('test/interop/large-file-client.js', [url, source, target]);
  const { errors, progress, growthMiB } = JSON.parse(output) as {
    errors: number[];
    progress: number[];
    growthMiB: number;
  };
  await annotate(`The client grew by ${growthMiB} MiB`);
  expect([errors, progress.length > 1, progress.at(-1)]).toEqual([[0, 0], true, 1]);
  expect(growthMiB).toBeLessThan(150);
  const head = '--edge\r\nContent-Disposition: form-data; name="file"; filename="large"\r\n\r\n';
  expect(uploaded).toBe(await hashOf(head, createReadStream(source), '\r\n--edge--\r\n'));
  expect(await hashOf(createReadStream(target))).toBe(await hashOf(createReadStream(source)));
});
