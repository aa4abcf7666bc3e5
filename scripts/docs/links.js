import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A line for each relative link in these pages, given from `root`, that leads to no file. */
export function brokenLinks(root, pages) {
  return pages.flatMap((page) => {
    const prose = readFileSync(join(root, page), 'utf8').replace(/^```.*?^```|`[^`\n]*`/gms, '');
    return [...prose.matchAll(/\]\((?!\w+:|#)([^)#]+)/g)]
      .filter(([, target]) => !existsSync(join(root, dirname(page), target)))
      .map(([, target]) => `${page} links to ${target}, which is not there`);
  });
}
