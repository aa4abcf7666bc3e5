import { snippetsOf } from './manual.js';

const { code = '', output = '' } = snippetsOf('README.md').find(({ section }) => section === 'Without Qt') ?? {};

/** The README's example that needs no Qt, which is both JavaScript and TypeScript, and the output that it promises. */
export const readmeExample = { code, output };
