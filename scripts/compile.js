// Makes dist/, and the unbundled modules that test fixtures import as #internal/…
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { bundle } from './bundle/bundle.js';
import { ROOT, runAsync } from './platforms/tools.js';

const ENTRIES = { index: 'src/index.ts', datastream: 'src/datastream/index.ts' };
const [dist, internal] = [join(ROOT, 'dist'), join(ROOT, '.cache/internal')];

/** There is one set of declarations, as there is one of classes. They count as CommonJS, which both formats can import. */
async function writeDeclarations() {
  await runAsync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck']);
  writeFileSync(join(dist, 'types/package.json'), '{ "type": "commonjs" }\n');
  for (const [name, source] of Object.entries(ENTRIES)) {
    // The reference is for ErrorOptions, which a program for an older target lacks.
    const text = `/// <reference lib="es2022.error" />\nexport * from '${source.replace(/^src(.*)\.ts$/, './types$1.js')}';\n`;
    for (const extension of ['d.ts', 'd.cts']) writeFileSync(join(dist, `${name}.${extension}`), text);
  }
}

function writeInternalModules() {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((name) => /(?<!\.d)\.ts$/.test(name));
  return build({
    cwd: join(ROOT, 'src'),
    input: sources.map((name) => `./${name}`),
    platform: 'node',
    external: (id) => /^[@a-z][^\\]*$/.test(id),
    treeshake: false,
    transform: { target: 'node20.19' },
    output: { dir: internal, preserveModules: true, preserveModulesRoot: join(ROOT, 'src') },
  });
}

for (const folder of [dist, internal]) rmSync(folder, { recursive: true, force: true });
mkdirSync(dist);
await Promise.all([writeDeclarations(), bundle(ROOT, ENTRIES, { cli: 'src/cli/main.ts' }), writeInternalModules()]);
