// Runs on install: takes the prebuilt addon if one fits and loads, and builds it otherwise.
// Failing to build does not fail the install, because qtnet/datastream needs no addon. Importing qtnet then says what to do.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const nodeGypBuild = createRequire(import.meta.url).resolve('node-gyp-build/bin.js');
if (spawnSync(process.execPath, [nodeGypBuild], { stdio: 'inherit' }).status !== 0) {
  console.error(
    'qtnet: the addon could not be built. Install Python 3 and a C compiler, then run "npm rebuild qtnet".',
  );
}

// Saves bytecode for this version of Node. If that fails, qtnet only starts more slowly.
spawnSync(process.execPath, [join(import.meta.dirname, '../dist/code-cache.cjs')], { stdio: 'ignore' });
