// Qt programs share PODs and enums between `.rep` files by including the header that repc makes of one in the other.
import { dirname, join, normalize } from 'node:path';
import { parseRep } from './parse.js';
import { RepSource } from './source.js';
import type { RepFile } from './syntax.js';

/** A file, parsed. */
export interface Unit {
  readonly source: RepSource;
  readonly file: RepFile;
}

/** Gives the text of another `.rep` file, or null if there is none. */
export type ReadRep = (path: string) => string | null;

const GENERATED_HEADER = /^[ \t]*#[ \t]*include[ \t]*["<]([\w./-]*\/)?rep_([\w.-]+)_(?:replica|source|merged)\.h[">]/gm;

/** The file, after all those whose headers it includes. Each comes once. */
export function parseWithIncludes(
  text: string,
  fileName: string,
  warn: (message: string) => void,
  read: ReadRep,
): Unit[] {
  const seen = new Set([normalize(fileName)]);
  function unitsOf(content: string, path: string): Unit[] {
    const source = new RepSource(content, path, warn);
    const included = [...source.text.matchAll(GENERATED_HEADER)].flatMap(({ 1: folder = '', 2: name = '', index }) => {
      const other = join(dirname(path), folder, `${name}.rep`);
      if (seen.has(other)) return [];
      seen.add(other);
      const found = read(other);
      if (found === null) source.warn(index, `There is no ${other}, so the types in this header stay unknown`);
      return found === null ? [] : unitsOf(found, other);
    });
    return [...included, { source, file: parseRep(source) }];
  }
  return unitsOf(text, fileName);
}
