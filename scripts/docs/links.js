import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const withoutCodeBlocks = (file) => readFileSync(file, 'utf8').replace(/^```.*?^```/gms, '');

/** The anchors that GitHub gives the headings of a page. */
function anchorsOf(file) {
  const headings = withoutCodeBlocks(file).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/\]\(.*?\)|[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** A line for each relative link in these pages, given from `root`, that leads to no file or to no heading of it. */
export function brokenLinks(root, pages) {
  return pages.flatMap((page) => {
    const prose = withoutCodeBlocks(join(root, page)).replace(/`[^`\n]*`/g, '');
    return [...prose.matchAll(/\]\((?!\w+:)(([^)#]*)(?:#([^)]*))?)\)/g)]
      .filter(([, , path, anchor]) => {
        const file = path ? join(root, dirname(page), path) : join(root, page);
        return !existsSync(file) || (anchor && file.endsWith('.md') && !anchorsOf(file).includes(anchor));
      })
      .map(([, target]) => `${page} links to ${target}, which is not there`);
  });
}
