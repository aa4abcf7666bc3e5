import { readFileSync } from 'node:fs';

// The format is described in test/data/traces/README.md.

export type Operation = [name: string, ...args: unknown[]];

export interface Step {
  do: Operation;
  result?: unknown;
  events?: string[];
  after: string;
}

export interface Trace {
  name: string;
  subject: string;
  steps: Step[];
}

export function readTraces(file: string | URL): Trace[] {
  const lines = readFileSync(file, 'utf8').split('\n').filter(Boolean);
  return lines.map((line) => JSON.parse(line) as Trace);
}

export function shippedTraces(): Trace[] {
  return ['named', 'random'].flatMap((name) => readTraces(new URL(`../data/traces/${name}.jsonl`, import.meta.url)));
}
