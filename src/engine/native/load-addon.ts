import { createRequire } from 'node:module';
import { findPackage } from '../../core/package-folder.js';

const WITHOUT_ADDON = '"qtnet/datastream" works without the addon.';

function packageFolder(): string {
  try {
    return findPackage().folder;
  } catch (cause) {
    throw new Error(
      'qtnet cannot find its addon, because its code is running outside its package, as it does in a bundle. ' +
        `Mark "qtnet" as external in your bundler, and ship node_modules/qtnet with the program. ${WITHOUT_ADDON}`,
      { cause },
    );
  }
}

/** The addon's exports. `process.dlopen`, unlike `require`, gives each copy of this module an instance of its own. */
export function loadAddon(): unknown {
  const folder = packageFolder();
  const module = { exports: {} };
  try {
    const builds = createRequire(import.meta.url)('node-gyp-build') as { path(root: string): string };
    process.dlopen(module, builds.path(folder));
  } catch (cause) {
    throw new Error(
      `qtnet has no usable addon for ${process.platform}-${process.arch}. Install Python 3 and a C compiler, then run ` +
        `"npm rebuild qtnet" with install scripts allowed. ${WITHOUT_ADDON}`,
      { cause },
    );
  }
  return module.exports;
}
