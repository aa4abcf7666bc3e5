// Writes docs/reference.md from the TSDoc of the built declarations. With --check it fails if the page is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { fail, ROOT } from './platforms/tools.js';

const [entry, page] = [join(ROOT, 'dist/index.d.ts'), join(ROOT, 'docs/reference.md')];
const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: ['node'] });
const checker = program.getTypeChecker();
const symbols = checker
  .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
  .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
  .sort((a, b) => a.name.localeCompare(b.name, 'en'));
const ofKind = (kind) => symbols.filter(({ flags }) => flags & kind);
const classes = ofKind(ts.SymbolFlags.Class);

const oneLine = (text) => text.replace(/\s+/g, ' ').trim();
const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);
const codeList = (names) => names.map(code).join(', ');
const commentOf = (node) => ts.getTextOfJSDocComment((node.jsDoc ?? node.parent.parent?.jsDoc)?.at(-1).comment) ?? '';
const ownComment = (node) => ts.getTextOfJSDocComment(node.jsDoc?.at(-1).comment) ?? '';

function item(node, comment = ownComment(node)) {
  const text = oneLine(node.getText().replace(/\/\*\*.*?\*\//gs, '')).replace(/^(export |declare )+|;$/g, '');
  return `- ${code(text)}${comment && `<br>${oneLine(comment)}`}`;
}

function baseOf(declaration) {
  const clause = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return clause && checker.getTypeAtLocation(clause.types[0]).symbol;
}

function classSection({ name, valueDeclaration: declaration }) {
  const members = [...declaration.members];
  let base = baseOf(declaration);
  // The members of a base that is not exported count as the class's own.
  for (; base && !classes.includes(base) && base.name !== 'Error'; base = baseOf(base.valueDeclaration)) {
    members.push(...base.valueDeclaration.members);
  }
  const visible = members.filter((member) => !/^(#|private )/.test(member.getText()));
  const isConstant = (member) => member.getText().startsWith('static readonly') && !ownComment(member);
  const isSignal = (member) => !ts.isMethodDeclaration(member) && /^Signal\b/.test(member.type?.getText() ?? '');
  const constants = visible.filter(isConstant).map((member) => member.name.getText());
  const signals = visible
    .filter(isSignal)
    .map((member) => item(member).replace(/`(?:get|readonly) (\w+)(?:\(\))?/, '`$1'));
  // An override that adds no words of its own is described by the base.
  const isPlainOverride = (member) =>
    base &&
    member.name &&
    !ownComment(member) &&
    checker.getDeclaredTypeOfSymbol(base).getProperty(member.name.getText());
  const methods = visible.filter((member) => !isConstant(member) && !isSignal(member) && !isPlainOverride(member));
  return [
    `### ${name}`,
    ownComment(declaration) || fail(`${name} has no TSDoc`),
    base &&
      (classes.includes(base) ? `Extends [${base.name}](#${base.name.toLowerCase()}).` : `Extends ${code(base.name)}.`),
    constants.length > 0 && `Constants: ${codeList(constants)}.`,
    signals.length > 0 && `Signals:\n\n${signals.join('\n')}`,
    methods.length > 0 && `Members:\n\n${methods.map((member) => item(member)).join('\n')}`,
  ];
}

/** A long type is given by its name alone. */
function typeItem({ name, declarations: [node] }) {
  const full = item(node);
  return full.indexOf('<br>') < 400 ? full : `- ${code(name)}<br>${oneLine(ownComment(node))}`;
}

const variables = ofKind(ts.SymbolFlags.Variable);
const isNumber = (symbol) => checker.getTypeOfSymbol(symbol).flags & ts.TypeFlags.Number;
const text =
  [
    '# Reference',
    'Generated from the TSDoc comments by `npm run docs`.',
    classes.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(' · '),
    '## Classes',
    ...classes.flatMap(classSection),
    '## Functions',
    ofKind(ts.SymbolFlags.Function)
      .flatMap(({ declarations }) => declarations.map((node) => item(node)))
      .join('\n'),
    '## Constants',
    variables
      .filter((symbol) => !isNumber(symbol))
      .map(({ valueDeclaration: node }) => item(node, commentOf(node)))
      .join('\n'),
    `For raw socket options, each -1 on a system that lacks it: ${codeList(variables.filter(isNumber).map(({ name }) => name))}.`,
    '## Types',
    ofKind(ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Enum)
      .filter((symbol) => !classes.includes(symbol))
      .map(typeItem)
      .join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n') + '\n';

if (!process.argv.includes('--check')) writeFileSync(page, text);
else if (readFileSync(page, 'utf8') !== text) fail('docs/reference.md is out of date: run "npm run docs"');
