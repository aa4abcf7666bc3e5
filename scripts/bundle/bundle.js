// Bundles a package's source into dist/: CommonJS, which every loader takes, and an ES module in front of each entry.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { bindConstants } from './constants.js';
import { loadOnFirstUse } from './first-use.js';
import { leaveOut, licences } from './libraries.js';

const loading = (name) => `require('./code-cache.cjs')('./part-${name}.cjs') ?? require('./part-${name}.cjs');\n`;

/**
 * Spares Node its search of a CommonJS file for exports. Bun's bundler takes this entry too, and follows only the bare
 * `require`, which Node never reaches.
 */
const entryForNode = (name, names) => `import { createRequire } from 'node:module';
const load = (require) => ${loading(name)}const isInPlace = import.meta.url?.includes('/${name}.node.js');
export const { ${names} } = isInPlace ? load(createRequire(import.meta.url)) : require('./${name}.cjs');
`;

/**
 * `entries` and `commands` give the source file for each name in dist/. Each of `parts` lists source files, and gets
 * those and whatever they import that no earlier part has. `inlined` names dependencies to copy in all the same.
 */
export async function bundle(root, { entries, commands = {}, parts = {}, inlined = [] }) {
  const dist = join(root, 'dist');
  const { dependencies = {} } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

  async function buildChunks(input, prefix, plugins, groups = []) {
    const { output } = await build({
      cwd: root,
      input,
      platform: 'node',
      plugins: [...plugins, loadOnFirstUse, bindConstants],
      transform: { target: 'node20.19' },
      // On a busy machine, a warning that a plugin was slow would fail the build.
      checks: { bundlerTimings: false },
      onLog: (level, log, handle) => handle(level === 'warn' ? 'error' : level, log),
      output: {
        dir: dist,
        format: 'cjs',
        exports: 'named',
        strict: true,
        entryFileNames: `${prefix}-[name].cjs`,
        chunkFileNames: `${prefix}-[name].cjs`,
        codeSplitting: { groups },
        dynamicImportInCjs: false,
        comments: false,
        minifyInternalExports: false,
        // ASCII is quicker to read. Nothing is renamed or joined, so that a stack trace is of use without the maps.
        minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
        sourcemap: true,
        sourcemapExcludeSources: true,
      },
    });
    return output.filter(({ type }) => type === 'chunk');
  }

  const copies = {};
  const groups = Object.entries(parts).map(([name, files]) => ({
    name,
    test: (id) => files.some((file) => id === join(root, file)),
  }));
  const leftOut = Object.keys(dependencies).filter((name) => !inlined.includes(name));
  const chunks = await buildChunks({ ...entries, ...commands }, 'part', [leaveOut(leftOut, copies)], groups);
  // In one build, so that the entry points of a library share its classes.
  if (Object.keys(copies).length > 0) chunks.push(...(await buildChunks(copies, 'library', [])));
  writeFileSync(join(dist, 'LICENSES.txt'), licences(chunks.flatMap(({ moduleIds }) => moduleIds)));

  copyFileSync(join(import.meta.dirname, 'code-cache.cjs'), join(dist, 'code-cache.cjs'));
  for (const name of Object.keys(commands)) {
    writeFileSync(join(dist, `${name}.cjs`), `#!/usr/bin/env node\n${loading(name)}`, { mode: 0o755 });
  }
  for (const name of Object.keys(entries)) {
    const names = chunks.find((chunk) => chunk.isEntry && chunk.name === name).exports.join(', ');
    writeFileSync(join(dist, `${name}.cjs`), `module.exports = ${loading(name)}`);
    writeFileSync(join(dist, `${name}.js`), `import all from './${name}.cjs';\nexport const { ${names} } = all;\n`);
    writeFileSync(join(dist, `${name}.node.js`), entryForNode(name, names));
  }
}
