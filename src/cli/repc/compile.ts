import { basename } from 'node:path';
import { checkRep } from './check.js';
import { signaturesOf } from './checksums.js';
import { block, commentCode, paragraphs } from './code.js';
import { OutputModule } from './module.js';
import { parseRep } from './parse.js';
import { Scopes } from './scopes.js';
import { RepSource } from './source.js';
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
export function compileRep(text: string, fileName: string, warn: (message: string) => void = () => undefined): string {
  const source = new RepSource(text, fileName, warn);
  const file = parseRep(source);
  const scopes = new Scopes(file);
  checkRep(file, scopes, source);
  const isEmpty = file.declarations.every(({ kind }) => kind === 'used');
  if (isEmpty) source.warn(0, 'The file declares no class, POD or ENUM');

  const module = new OutputModule(file, scopes);
  const body = [
    // All types come first, because a class may use the enum of one that follows it.
    ...file.declarations.map((declared) => typesCode(declared, module)),
    ...Array.from(signaturesOf(file)).flatMap(([declared, signatures]) => [
      interfaceCode(declared, signatures, module, source),
      classesCode(declared, module),
    ]),
  ];
  const lines = paragraphs([
    commentCode([`Written by qtnet repc from ${basename(fileName)}. Change that file, not this one.`]),
    commentCode(file.openingComments, '/*'),
    importCode(module.imports()),
    ...body,
    isEmpty ? ['export {};'] : [],
    commentCode(file.closingComments, '/*'),
  ]);
  return `${lines.join('\n')}\n`;
}
