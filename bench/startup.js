// How long a new process takes to load qtnet, beside node:https: npm run startup
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../scripts/platforms/tools.js';

const ROUNDS = 21;
const CASES = [
  ["await import('node:https')"],
  ["await import('qtnet')"],
  ["await import('qtnet')", '--enable-source-maps'],
  ["await import('qtnet/datastream')"],
  ["require('node:https')"],
  ["require('qtnet')"],
  ["process.argv[2] = '--version'; require('../../dist/cli.cjs')"],
];

const programs = CASES.map(([code, ...flags], index) => {
  const file = join(cacheFolder('startup'), `${index}.${code.startsWith('await') ? 'mjs' : 'cjs'}`);
  const timed = `const start = process.uptime(); ${code}; const msecs = (process.uptime() - start) * 1000;`;
  writeFileSync(file, `${timed} console.log(String(msecs));`);
  return { name: [code, ...flags].join(' '), args: [...flags, file], times: [] };
});

// The cases take turns, so that a busy moment falls on all of them.
for (let round = 0; round < ROUNDS; round++) {
  for (const { args, times } of programs) {
    times.push(Number(execFileSync(process.execPath, args, { encoding: 'utf8' }).trim().split('\n').at(-1)));
  }
}
for (const { name, times } of programs) {
  const median = times.sort((a, b) => a - b)[ROUNDS >> 1];
  console.log(`${median.toFixed(1).padStart(6)} ms  ${name}`);
}
