import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

it('reaches neither the addon nor node:net from qtnet/datastream', () => {
  const files = new Set([new URL('../../src/datastream/index.ts', import.meta.url).href]);
  const packages = new Set<string>();
  for (const file of files) {
    for (const [, path = ''] of readFileSync(new URL(file), 'utf8').matchAll(
      /^(?!import type).*?(?:from|import) '(.+)';$/gm,
    )) {
      if (path.startsWith('.')) files.add(new URL(path.replace(/\.js$/, '.ts'), file).href);
      else packages.add(path);
    }
  }
  expect([...files].filter((file) => !/\/src\/(core|io|values|datastream)\//.test(file))).toEqual([]);
  expect(packages).toContain('node:util');
  expect([...packages].filter((name) => /^node:(net|tls|dgram|module)$|gyp/.test(name))).toEqual([]);
});
