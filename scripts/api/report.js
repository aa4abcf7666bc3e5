// Gathers the public declarations of a build into one text that does not depend on which file holds what.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const byName = (a, b) => a.name.localeCompare(b.name, 'en');

const isHidden = (node) =>
  ts.isClassElement(node) &&
  !ts.isConstructorDeclaration(node) &&
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private || (node.name && ts.isPrivateIdentifier(node.name)));

function statementOf(declaration) {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return node.parent && (ts.isSourceFile(node.parent) || ts.isModuleBlock(node.parent)) ? node : undefined;
}

/** Compiles declaration files. Gives the checker, what each file exports, and a way to see through imports. */
export function readDeclarations(files) {
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: ['node'] });
  const checker = program.getTypeChecker();
  const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exported = files.map((file) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    const isValue = (name) => checker.getPropertyOfType(checker.getTypeOfSymbol(module), name) !== undefined;
    return checker
      .getExportsOfModule(module)
      .map((symbol) => ({ name: symbol.name, symbol: original(symbol), isValue: isValue(symbol.name) }))
      .sort(byName);
  });
  return { checker, exported, original };
}

/**
 * The report of the built package in `root`. It is a declaration file: everything that is exported, every type that
 * this mentions, and last what each entry point exports.
 */
export function report(root) {
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const typesOf = (entry) => join(root, (entry.import ?? entry).types);
  const entries = Object.entries(manifest.exports).filter(([, entry]) => typeof entry === 'object');
  const { checker, exported, original } = readDeclarations(entries.map(([, entry]) => typesOf(entry)));
  const names = new Map(exported.flat().map(({ symbol, name }) => [symbol, name]));

  /** What the report calls something that one of our files declares. That adds it to the report. */
  function nameOf(symbol) {
    const [declaration] = symbol.declarations ?? [];
    const file = declaration?.getSourceFile().fileName;
    if (!file?.startsWith(join(root, 'dist').replaceAll('\\', '/')) || !statementOf(declaration)) return undefined;
    if (!names.has(symbol)) {
      let name = symbol.name;
      while ([...names.values()].includes(name)) name += '_';
      names.set(symbol, name);
    }
    return names.get(symbol);
  }

  const imports = new Set();
  const rename = (context) =>
    function visit(node) {
      if (isHidden(node) || node.kind === ts.SyntaxKind.ExportKeyword) return undefined;
      if (ts.isImportTypeNode(node) && node.argument.literal.text.startsWith('.')) {
        const { qualifier, typeArguments } = ts.visitEachChild(node, visit, context);
        return ts.factory[node.isTypeOf ? 'createTypeQueryNode' : 'createTypeReferenceNode'](qualifier, typeArguments);
      }
      if (ts.isTupleTypeNode(node)) {
        const elements = node.elements.map(visit);
        return ts.setEmitFlags(ts.factory.createTupleTypeNode(elements), ts.EmitFlags.SingleLine);
      }
      const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      if (!symbol) return ts.visitEachChild(node, visit, context);
      const name = nameOf(original(symbol));
      const from = !name && ts.findAncestor(symbol.declarations?.[0], ts.isImportDeclaration)?.moduleSpecifier.text;
      if (from) imports.add(`import type { ${node.text} } from '${from}';`);
      return name ? ts.factory.createIdentifier(name) : node;
    };

  const declarations = [];
  // The map grows as the loop meets further names.
  for (const [symbol, name] of names) {
    const texts = symbol.declarations.map(statementOf).map((statement) => {
      const [renamed] = ts.transform(statement, [rename]).transformed;
      return printer.printNode(ts.EmitHint.Unspecified, renamed, statement.getSourceFile());
    });
    declarations.push({ name, text: texts.join('\n') });
  }
  const exportLists = entries.map(([path], index) => {
    const lines = exported[index].map(({ name, isValue }) => `    export ${isValue ? '' : 'type '}{ ${name} };\n`);
    return `export declare namespace ${path.replace('.', manifest.name).replaceAll('/', '.')} {\n${lines.join('')}}`;
  });
  const parts = [[...imports].sort().join('\n'), ...declarations.sort(byName).map(({ text }) => text), ...exportLists];
  return `${parts.join('\n\n')}\n`;
}
