// Decides how each library reaches the user, and collects the licences of those that are copied into the bundle.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const packageOf = (id) => /^(@[^/]+\/)?[^/]+/.exec(id)[0];

/**
 * A plugin that leaves `dependencies` out of the bundle. One that plain `require` cannot load is to be copied as CommonJS
 * instead: `copies` gets the name of its entry, and what to import for it.
 */
export function leaveOut(dependencies, copies) {
  const files = new Map();
  function fileFor(id, root) {
    const args = ['--no-experimental-require-module', '--eval', `require(${JSON.stringify(id)})`];
    if (spawnSync(process.execPath, args, { cwd: root }).status === 0) return id;
    const name = id.replace(/\W/g, '-');
    copies[name] = id;
    return `./library-${name}.cjs`;
  }
  let root;
  return {
    name: 'leave-out-dependencies',
    buildStart: ({ cwd }) => void (root = cwd),
    resolveId(id) {
      if (!dependencies.includes(packageOf(id.replace(/^\//, '.')))) return null;
      if (!files.has(id)) files.set(id, fileFor(id, root));
      return { id: files.get(id), external: 'absolute' };
    },
  };
}

/** The licence of each package that has code among these modules. Throws if one has none. */
export function licences(moduleIds) {
  const folders = moduleIds.flatMap(
    (id) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0] ?? [],
  );
  const sections = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    if (files.length === 0) throw new Error(`${name} is copied into the bundle, but has no licence file`);
    return [`== ${name} ${version}`, ...files.map((file) => readFileSync(join(folder, file), 'utf8').trim())].join(
      '\n\n',
    );
  });
  return `${['The files of this folder contain code from these packages.', ...sections].join('\n\n')}\n`;
}
