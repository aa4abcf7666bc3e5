// Cross-builds the addon and runs the tests on Node for Windows, under Wine: npm run test:windows [-- FILTER...]
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder, fail, run, setUp } from './platforms/tools.js';
import { judge } from './platforms/test-report.js';
import { FOLDER, prepareWine, runWindowsNode, windowsPath } from './platforms/wine.js';

/** Each must match some test file. */
const SUITES = [
  'test/traces/',
  'test/rpc/',
  'test/examples/',
  'test/network/local/',
  'test/tls/',
  'test/engine/native/addon',
];

const filters = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
const addon = join(cacheFolder('windows', 'build', 'Release'), 'qtnet.node');
const [log, reportFile] = [join(FOLDER, 'vitest.log'), join(FOLDER, 'report.json')];

setUp();
prepareWine();
run(process.execPath, ['scripts/build-windows.js', addon]);

console.error(`qtnet: testing under Wine; the output goes to ${log}`);
rmSync(reportFile, { force: true });
const options = ['--config=test/platforms/vitest.config.ts', '--reporter=verbose', '--reporter=json'];
const status = runWindowsNode(
  ['node_modules/vitest/vitest.mjs', 'run', ...options, `--outputFile=${windowsPath(reportFile)}`, ...filters],
  log,
  { QTNET_PREBUILD: windowsPath(FOLDER), QTNET_EXPECTED_ADDON: windowsPath(addon) },
);
const output = readFileSync(log, 'utf8');
if (!existsSync(reportFile)) fail(`vitest ended with status ${status} and no report\n${output}`);

const report = JSON.parse(readFileSync(reportFile, 'utf8'));
const results = judge(report);
const addFailure = (name, note) => results.push({ name, outcome: 'failed', note });
for (const filter of filters) {
  if (!report.testResults.some(({ name }) => name.includes(filter))) addFailure(filter, 'No test file matches');
}
// The report leaves out stray exceptions and workers that died.
const strays = output.indexOf('Unhandled Error');
if (strays >= 0 || (status !== 0 && report.success)) addFailure('vitest', output.slice(Math.max(strays, 0)));

const [passed, listed, failed] = ['passed', 'listed', 'failed'].map((outcome) =>
  results.filter((result) => result.outcome === outcome),
);
for (const { name, note } of passed) if (note) console.log(`passed at a further try: ${name}`);
for (const { name, note } of listed) console.log(`known difference: ${name}\n  ${note}`);
for (const { name, note } of failed) console.log(`FAILED: ${name}\n  ${note}`);
console.log(`${listed.length} known differences`);
console.log(`${passed.length} passed, ${failed.length} failed`);
process.exitCode = failed.length > 0 ? 1 : 0;
