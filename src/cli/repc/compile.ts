import { basename } from 'node:path';
import { checkRep } from './check.js';
import { signaturesOf } from './checksums.js';
import { block, commentCode, paragraphs } from './code.js';
import { parseWithIncludes, type ReadRep } from './includes.js';
import { OutputModule } from './module.js';
import { Scopes } from './scopes.js';
import type { RepDeclaration } from './syntax.js';
import { classesCode } from './write-classes.js';
import { interfaceCode } from './write-interface.js';
import { enumCode, globalEnumCode, podCode } from './write-types.js';

function typesCode(declared: RepDeclaration, module: OutputModule): string[] {
  switch (declared.kind) {
    case 'class':
      return paragraphs(declared.enums.map((each) => enumCode(each, module)));
    case 'pod':
      return podCode(declared, module);
    case 'enum':
      return globalEnumCode(declared, module);
    case 'flags':
      return enumCode(declared, module);
    case 'used':
      return commentCode(declared.comments, '/*');
  }
}

function importCode(items: readonly string[]): string[] {
  if (items.length === 0) return [];
  return block(
    'import',
    items.map((item) => `${item},`),
    "} from 'qtnet';",
  );
}

/**
 * The TypeScript module for the text of a `.rep` file. Throws RepError, whose message has the line and column.
 *
 * @param warn gets a message for each thing that compiles, but may not do what its author meant
 */
export function compileRep(
  text: string,
  fileName: string,
  warn: (message: string) => void = () => undefined,
  read: ReadRep = () => null,
): string {
  const units = parseWithIncludes(text, fileName, warn, read);
  const declarations = units.flatMap(({ file }) => file.declarations);
  const scopes = new Scopes(declarations);
  checkRep(units, scopes);
  const isEmpty = declarations.every(({ kind }) => kind === 'used');
  if (isEmpty) units.at(-1)?.source.warn(0, 'The file declares no class, POD or ENUM');

  const module = new OutputModule(declarations, scopes);
  const body = [
    // All types come first, because a class may use the enum of one that follows it.
    ...declarations.map((declared) => typesCode(declared, module)),
    // Qt's repc reads one file at a time, so the others have no part in a checksum.
    ...units.flatMap(({ file, source }) =>
      Array.from(signaturesOf(file)).flatMap(([declared, signatures]) => [
        interfaceCode(declared, signatures, module, source),
        classesCode(declared, module),
      ]),
    ),
  ];
  const lines = paragraphs([
    commentCode([`Written by qtnet repc from ${basename(fileName)}. Change that file, not this one.`]),
    ...units.map(({ file }) => commentCode(file.openingComments, '/*')),
    importCode(module.imports()),
    ...body,
    isEmpty ? ['export {};'] : [],
    ...units.map(({ file }) => commentCode(file.closingComments, '/*')),
  ]);
  return `${lines.join('\n')}\n`;
}
