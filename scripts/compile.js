// Makes dist/. For the tests it also builds the examples, and the unbundled modules that fixtures import as #internal/.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { build } from 'rolldown';
import { bundle } from './bundle/bundle.js';
import { ROOT, runAsync } from './platforms/tools.js';

const ENTRIES = { index: 'src/index.ts', datastream: 'src/datastream/index.ts' };
/** Every file costs time to load, so there are as few as the entry points and the commands that need no addon allow. */
const PARTS = {
  base: ['src/core/package-folder.ts', 'src/rpc/errors.ts'],
  values: [ENTRIES.datastream, 'src/rpc/qxt/serializers.ts'],
  network: [ENTRIES.index],
};
const dist = join(ROOT, 'dist');

/** There is one set of declarations, as there is one of classes. They count as CommonJS, which both formats can import. */
async function writeDeclarations() {
  await runAsync(process.execPath, ['scripts/declarations.js']);
  writeFileSync(join(dist, 'types/package.json'), '{ "type": "commonjs" }\n');
  for (const [name, source] of Object.entries(ENTRIES)) {
    // The reference is for ErrorOptions, which a program for an older target lacks.
    const text = `/// <reference lib="es2022.error" />\nexport * from '${source.replace(/^src(.*)\.ts$/, './types$1.js')}';\n`;
    for (const extension of ['d.ts', 'd.cts']) writeFileSync(join(dist, `${name}.${extension}`), text);
  }
}

/** Turns each TypeScript file of a folder into a JavaScript module under .cache/. */
function stripTypes(folder, name) {
  const [source, dir] = [join(ROOT, folder), join(ROOT, '.cache', name)];
  const files = readdirSync(source, { recursive: true }).filter((file) => /(?<!\.d)\.ts$/.test(file));
  rmSync(dir, { recursive: true, force: true });
  return build({
    cwd: source,
    input: files.map((file) => `./${file}`),
    platform: 'node',
    external: (id) => !/^(\.|\0|@oxc-project\/runtime)/.test(id) && !isAbsolute(id),
    treeshake: false,
    transform: { target: 'node20.19' },
    output: { dir, preserveModules: true, preserveModulesRoot: source },
  });
}

rmSync(dist, { recursive: true, force: true });
await Promise.all([
  writeDeclarations(),
  bundle(ROOT, { entries: ENTRIES, commands: { cli: 'src/cli/main.ts' }, parts: PARTS, inlined: ['node-gyp-build'] }),
  stripTypes('src', 'internal'),
  stripTypes('examples', 'examples'),
]);
