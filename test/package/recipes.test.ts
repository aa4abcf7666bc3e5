// The recipes and the porting guide's traps, as printed.
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { beforeAll, expect, inject, test } from 'vitest';
import { snippetsOf, Terminal } from '../support/manual.js';
import { readmeExample } from '../support/readme.js';
import { install, runCode, TOOLS } from './commands.js';

const { scratch, tarball } = inject('packed');
const tools = join(TOOLS, 'node_modules/.bin');
const project = join(scratch, 'recipes');
const recipes = snippetsOf('docs/recipes.md');

beforeAll(() => {
  install(project, ['--ignore-scripts', tarball]);
  for (const tool of ['jest', 'esbuild', 'rollup', 'webpack'])
    symlinkSync(join(tools, tool), join(project, 'node_modules/.bin', tool));
});

async function follow(recipe: string, terminal: Terminal) {
  const steps = recipes.filter(({ section }) => section === recipe);
  expect(steps).not.toEqual([]);
  for (const step of steps) await terminal.follow(step);
}

test.for([...new Set(recipes.map(({ section }) => section))].filter((name) => name !== 'pnpm'))('%s', (recipe) =>
  follow(recipe, new Terminal(project)),
);

test('pnpm', async () => {
  const [clone, folder] = [join(scratch, 'pnpm/qtnet'), join(scratch, 'pnpm/project')];
  for (const path of [clone, folder]) mkdirSync(path, { recursive: true });
  copyFileSync(tarball, join(clone, basename(tarball)));
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  const env = {
    PATH: `${tools}${delimiter}${process.env.PATH ?? ''}`,
    npm_config_store_dir: join(scratch, 'pnpm/store'),
  };
  await follow('pnpm', new Terminal(folder, env));
  expect(runCode(folder, 'example.mjs', readmeExample.code)).toBe(readmeExample.output);
});

test.for(snippetsOf('docs/porting.md').filter(({ language }) => language === 'js'))('the trap $section', (snippet) => {
  expect(snippet.output).toBeDefined();
  return new Terminal(project).follow(snippet);
});
