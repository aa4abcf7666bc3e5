// Has TypeDoc write docs/reference from the built declarations. With --check it fails if a page is out of date.
// Either way it fails if a class or a constant has no doc comment.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Application } from 'typedoc';
import ts from 'typescript';
import { TOPICS, undocumented } from './docs/reference-model.js';
import { CompactTheme, FlatRouter } from './docs/reference-theme.js';
import { cacheFolder, fail, ROOT } from './platforms/tools.js';

const isCheck = process.argv.includes('--check');
const folder = join(ROOT, 'docs/reference');
const out = isCheck ? cacheFolder('reference') : folder;
const entryPoints = Object.keys(TOPICS).map((topic) => `dist/types/${topic}/index.d.ts`);
const compilerOptions = { module: ts.ModuleKind.NodeNext, types: ['node'], strict: true };

process.chdir(ROOT);
// No option readers, since tsconfig.json describes the source and not the declarations.
const app = await Application.bootstrapWithPlugins(
  {
    entryPoints,
    out,
    plugin: ['typedoc-plugin-markdown'],
    router: 'flat',
    theme: 'compact',
    membersWithOwnFile: ['Class'],
    expandParameters: true,
    expandObjects: true,
    readme: 'none',
    sort: ['source-order'],
    disableSources: true,
    excludeExternals: true,
    skipErrorChecking: true,
    logLevel: 'Error',
  },
  [],
);
app.renderer.defineRouter('flat', FlatRouter);
app.renderer.defineTheme('compact', CompactTheme);
app.options.setCompilerOptions(entryPoints, compilerOptions, undefined);

const project = (await app.convert()) ?? fail('TypeDoc cannot read the declarations');
const missing = undocumented(project);
if (missing.length > 0) fail(`these have no doc comment or no topic: ${missing.join(', ')}`);
await app.generateOutputs(project);
if (app.logger.hasErrors()) fail('TypeDoc has failed');

if (isCheck) {
  const pagesIn = (path) => new Map(readdirSync(path).map((name) => [name, readFileSync(join(path, name), 'utf8')]));
  const [written, current] = [folder, out].map(pagesIn);
  const stale = [...new Set([...written.keys(), ...current.keys()])].filter(
    (name) => written.get(name) !== current.get(name),
  );
  if (stale.length > 0) fail(`docs/reference is out of date (${stale.join(', ')}): run "npm run docs"`);
}
