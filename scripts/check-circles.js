// Fails if files import each other in a circle at run time: node scripts/check-circles.js [FOLDER]
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { fail, ROOT } from './platforms/tools.js';

const folder = resolve(ROOT, process.argv[2] ?? 'src');

/** What is left once the types are gone, which includes `import { type A }`, re-exports and `import()`. */
function importsOf(file) {
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ESNext, verbatimModuleSyntax: true };
  const { outputText } = ts.transpileModule(readFileSync(file, 'utf8'), { compilerOptions });
  return ts
    .preProcessFile(outputText)
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/js$/, 'ts')));
}

const visited = new Set();
const circles = [];
function visit(file, path) {
  if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
  if (visited.has(file)) return;
  visited.add(file);
  for (const next of importsOf(file)) visit(next, [...path, file]);
}

for (const name of readdirSync(folder, { recursive: true }))
  if (/(?<!\.d)\.ts$/.test(name)) visit(join(folder, name), []);
const lines = circles.map((circle) => circle.map((file) => relative(folder, file)).join(' -> '));
if (lines.length > 0) fail(`these files need each other at run time:\n${lines.join('\n')}`);
console.log(`No circle among ${visited.size} files`);
