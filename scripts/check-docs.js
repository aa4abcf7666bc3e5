// Compiles each ```ts block of the README and docs/ as a module of its own, and follows each relative link.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brokenLinks } from './docs/links.js';
import { attempt, cacheFolder, fail, ROOT } from './platforms/tools.js';

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
rmSync(cacheFolder('docs'), { recursive: true });
const folder = cacheFolder('docs');
const broken = brokenLinks(ROOT, pages);
let count = 0;

for (const page of pages) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  for (const { index, 1: code } of text.matchAll(/^```ts\n(.*?)^```/gms)) {
    // Blank lines in front make the compiler's line numbers those of the page.
    const padding = '\n'.repeat(text.slice(0, index).split('\n').length);
    writeFileSync(join(folder, `${page.replaceAll('/', '-')}.${++count}.ts`), `${padding}${code}export {};\n`);
  }
}

writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ extends: '../../tsconfig.check.json', include: ['.'] }));
const status = attempt(process.execPath, ['node_modules/typescript/bin/tsc', '-p', folder]);
if (status !== 0 || broken.length > 0) fail(['the docs have errors', ...broken].join('\n'));
console.log(`${count} examples in ${pages.length} pages compile`);
