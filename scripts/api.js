// Guards the public declarations: node scripts/api.js [--check | --release]
// It fails if the build has lost or narrowed anything in api/released.d.ts. Otherwise it writes api/current.d.ts, or with
// --check fails unless that is up to date. --release also makes today's declarations the released ones.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { losses } from './api/losses.js';
import { report } from './api/report.js';
import { fail, ROOT } from './platforms/tools.js';

const [released, current] = ['released', 'current'].map((name) => join(ROOT, 'api', `${name}.d.ts`));
const text = report(ROOT);

const lost = losses(readFileSync(released, 'utf8'), text);
if (lost.length > 0) fail(`programs written for the release would no longer compile:\n\n${lost.join('\n')}`);

if (!process.argv.includes('--check')) writeFileSync(current, text);
else if (readFileSync(current, 'utf8') !== text) fail('api/current.d.ts is out of date: run "npm run api"');
if (process.argv.includes('--release')) writeFileSync(released, text);
console.log('The declarations lose nothing against the release');
