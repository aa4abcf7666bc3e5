// Runs one case at one size, in a process of its own, and prints its CPU time and how far it raised the resident memory.
import { CASES } from './cases.js';

const MIB = 1024 * 1024;
const { prepare } = CASES[process.argv[2]];

const run = await prepare(Number(process.argv[3]));
gc();
const residentBefore = process.memoryUsage.rss();
let peak = residentBefore;
const peakBefore = process.resourceUsage().maxRSS;
const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
setInterval(sample, 10);
const cpuBefore = process.cpuUsage();

await run();

const { user, system } = process.cpuUsage(cpuBefore);
sample();
// The system's own record misses no peak, but counts only if it was set after the preparations.
const { maxRSS } = process.resourceUsage();
if (maxRSS > peakBefore) peak = Math.max(peak, 1024 * maxRSS);
console.log(JSON.stringify({ cpuMsecs: (user + system) / 1000, peakMiB: (peak - residentBefore) / MIB }));
process.exit();
