import { readFileSync } from 'node:fs';

const readme = readFileSync(new URL('../../README.md', import.meta.url), 'utf8').replaceAll('\r\n', '\n');
const block = (language: string) => new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'ms').exec(readme)?.[1] ?? '';

/** The README's first example, which is both JavaScript and TypeScript, and the output that it promises. */
export const readmeExample = { code: block('ts'), output: block('text') };
