// Finds what one report has lost against an earlier one, by compiling uses of the earlier against the later.
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../platforms/tools.js';
import { uses } from './uses.js';

/** The two files exist in memory only. They are placed where the types of Node are found. */
const [TODAY, PROGRAM] = ['today.d.ts', 'program.ts'].map((name) => join(ROOT, name).replaceAll('\\', '/'));
const OPTIONS = { strict: true, target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext, types: ['node'] };
const oneLine = (text) => text.replace(/\n\s*/g, ' ');

function parse(text) {
  const { statements } = ts.createSourceFile('report.d.ts', text, ts.ScriptTarget.Latest, true);
  const exportsOf = ({ name, body }, path = name.text) =>
    ts.isModuleDeclaration(body)
      ? exportsOf(body, `${path}/${body.name.text}`)
      : body.statements.map(({ exportClause, isTypeOnly }) => ({
          path,
          name: exportClause.elements[0].name.text,
          isTypeOnly,
        }));
  return {
    imports: statements.filter(ts.isImportDeclaration),
    declarations: statements
      .filter((node) => !ts.isImportDeclaration(node) && !ts.isModuleDeclaration(node))
      .map((node) => node.declarationList?.declarations[0] ?? node),
    exports: statements.filter(ts.isModuleDeclaration).flatMap((node) => exportsOf(node)),
  };
}

function compile(files) {
  const host = ts.createCompilerHost(OPTIONS);
  const { readFile, fileExists } = host;
  host.readFile = (name) => files[name] ?? readFile(name);
  host.fileExists = (name) => name in files || fileExists(name);
  const program = ts.createProgram([PROGRAM], OPTIONS, host);
  const file = program.getSourceFile(PROGRAM);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
}

/** A line for each export or member of `releasedText` that `todayText` lacks, or that no longer allows all it did. */
export function losses(releasedText, todayText) {
  const [released, today] = [parse(releasedText), parse(todayText)];
  const isKept = ({ path, name, isTypeOnly }) =>
    today.exports.some((now) => now.path === path && now.name === name && (isTypeOnly || !now.isTypeOnly));
  const lostExports = released.exports
    .filter((one) => !isKept(one))
    .map(({ path, name }) => `${name}: no longer exported by ${path}`);

  const declared = (name) => released.declarations.filter((node) => node.name.text === name);
  const isExported = (name) => released.exports.some((one) => one.name === name);
  // A name in a user's program means today's class, enum or union. Shapes and computed types keep their released
  // meaning, so that arguments must still be accepted and results must still fit.
  const keepsMeaning = (node) =>
    ts.isInterfaceDeclaration(node) ||
    (ts.isTypeAliasDeclaration(node) && (node.typeParameters || !isExported(node.name.text)));
  const preamble = (node) => {
    const name = node.name.text;
    if (keepsMeaning(node)) return node.getText();
    return isExported(name) || ts.isEnumDeclaration(node) ? `import ${name} = today.${name};` : '';
  };
  const lines = [
    {
      what: 'imports',
      code: `import * as today from './today.js'; ${released.imports.map((node) => node.getText()).join(' ')}`,
    },
    ...new Map(
      released.declarations.map((node) => [preamble(node), { what: node.name.text, code: preamble(node) }]),
    ).values(),
    ...released.declarations.flatMap((node) => uses(node, declared, isExported)),
  ];

  const everyName = new Set(today.declarations.map((node) => node.name.text));
  const errors = compile({
    [TODAY]: `${todayText}\nexport { ${[...everyName].join()} };`,
    [PROGRAM]: lines.map(({ code }) => oneLine(code)).join('\n'),
  });
  const reasons = new Map();
  for (const { file, start, messageText } of errors) {
    const { what } = lines[file.getLineAndCharacterOfPosition(start).line];
    if (!reasons.has(what)) reasons.set(what, ts.flattenDiagnosticMessageText(messageText, '\n', 1).trim());
  }
  return [...lostExports, ...[...reasons].map(([what, reason]) => `${oneLine(what)}\n  ${reason}`)];
}
