// Draws the state diagram of docs/architecture.md from the table of moves. With --check it fails if the page is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { SocketState } from '../src/engine/socket-types.js';
import { MOVES } from '../src/network/socket/states.js';

const page = new URL('../docs/architecture.md', import.meta.url);
const nameOf = (state: SocketState) => SocketState[state].replace(/State$/, '');

const causes = new Map<string, string[]>();
for (const [cause, { from, to }] of Object.entries(MOVES)) {
  for (const state of from.filter((other) => other !== to)) {
    const arrow = `${nameOf(state)} --> ${nameOf(to)}`;
    causes.set(arrow, [...(causes.get(arrow) ?? []), cause]);
  }
}
const lines = ['[*] --> Unconnected', ...[...causes].map(([arrow, labels]) => `${arrow}: ${labels.join(', ')}`)];

const before = readFileSync(page, 'utf8');
const after = before.replace(/(?<=stateDiagram-v2\n)[^`]*/, lines.map((line) => `  ${line}\n`).join(''));
if (!process.argv.includes('--check')) writeFileSync(page, after);
else if (after !== before) throw new Error('The diagram in docs/architecture.md is out of date: run "npm run docs"');
