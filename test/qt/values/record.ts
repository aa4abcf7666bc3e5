// Prints lines for test/datastream/recorded/values.jsonl. Usage: tsx record.ts 5|6 VERSION...
// A sample is left out if an earlier version gave the same bytes for it.
import type { Sample } from '../../datastream/samples.js';
import { valuesProgram } from './program.js';

const [major, ...versions] = process.argv.slice(2).map(Number);
const qt = await valuesProgram(major === 5 ? 5 : 6);
const writer = qt<{ qt: string }>(['types'])[0]?.qt;
const seen = new Set<string>();

for (const version of versions) {
  for (const sample of qt<Sample>(['write', version, 'usual', 3, 3])) {
    // A palette is 60 brushes, so one for each number of roles is enough.
    const isPalette = sample.type === 'QPalette';
    const key = isPalette ? `palette ${Math.round(sample.bare.length / 100)}` : sample.hex;
    if (sample.isDefault !== isPalette || seen.has(key)) continue;
    seen.add(key);
    const value = isPalette
      ? { active: { base: (sample.value as { active: { base: unknown } }).active.base } }
      : sample.value;
    console.log(JSON.stringify({ writer, version, ...sample, value, bare: undefined, size: sample.bare.length / 2 }));
  }
}
