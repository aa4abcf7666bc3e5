// Measures each case at its usual size and at ten times that, and fails if time or memory is clearly superlinear.
// Arguments, if any, pick the cases whose names contain them.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { CASES } from './cases.js';

const FACTOR = 10;
/** Linear is 10 and quadratic 100. Caches and the collector add some, so only this counts as a failure. */
const WORST_RATIO = 25;
/** Smaller figures are noise, and count as these. */
const LEAST = { cpuMsecs: 10, peakMiB: 8 };

function measure(name, size) {
  const { heapMiB } = CASES[name];
  const flags = ['--expose-gc', '--disable-warning=QtWarning', ...(heapMiB ? [`--max-old-space-size=${heapMiB}`] : [])];
  const args = [...flags, join(import.meta.dirname, 'measure.js'), name, String(size)];
  return JSON.parse(execFileSync(process.execPath, args, { timeout: 300_000, stdio: ['ignore', 'pipe', 'inherit'] }));
}

function judge(name) {
  const { size, unit, isFlat } = CASES[name];
  const [usual, large] = [measure(name, size), measure(name, FACTOR * size)];
  const ratio = (key) => large[key] / Math.max(usual[key], LEAST[key]);
  const both = (key) => `${usual[key].toFixed(0)} → ${large[key].toFixed(0)}`;
  const isSound = Math.max(ratio('cpuMsecs'), ratio('peakMiB')) <= (isFlat ? WORST_RATIO / 5 : WORST_RATIO);
  const sizeText = `${size.toLocaleString('en')} ${unit}`;
  return { isSound, cells: [name, sizeText, both('cpuMsecs'), both('peakMiB'), isSound ? 'ok' : 'GROWS TOO FAST'] };
}

const WIDTHS = [52, 18, 16, 16, 7];
const print = (cells) => console.log(`| ${cells.map((cell, column) => cell.padEnd(WIDTHS[column])).join(' | ')} |`);

const wanted = process.argv.slice(2);
const names = Object.keys(CASES).filter((name) => wanted.length === 0 || wanted.some((part) => name.includes(part)));
if (names.length === 0) throw new Error(`No case is called ${wanted.join(' or ')}`);

print(['Case', 'Usual size', 'CPU ms, 1× → 10×', 'Peak MiB', 'Verdict']);
print(WIDTHS.map((width) => '-'.repeat(width)));
for (const name of names) {
  const { isSound, cells } = judge(name);
  print(cells);
  if (!isSound) process.exitCode = 1;
}
