// Programs from conda-forge, which micromamba installs under .cache/conda when they are first needed.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder, fail, hasCommand, run } from './tools.js';

export const HAS_MICROMAMBA = hasCommand('micromamba');

/**
 * Gives the folder `name`, which holds the package that `spec` matches and those that it needs. `flags` go to micromamba.
 * No other channel is asked, whatever the user's own settings say.
 */
export function needCondaPackage(name, spec, flags = []) {
  const folder = join(cacheFolder('conda'), name);
  const marker = join(folder, 'installed');
  if (existsSync(marker) && readFileSync(marker, 'utf8') === spec) return folder;
  if (!HAS_MICROMAMBA) fail(`install micromamba first: it is needed to get ${spec} from conda-forge`);

  console.error(`qtnet: installing ${spec} from conda-forge`);
  rmSync(folder, { recursive: true, force: true });
  const places = ['--root-prefix', cacheFolder('conda', 'root'), '--prefix', folder];
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  run('micromamba', ['create', '--yes', ...places, ...channel, ...flags, spec]);
  writeFileSync(marker, spec);
  return folder;
}
