// Runs the socket tests under AddressSanitizer and UBSan, on both pollers: npm run test:sanitizers [-- FILTER...]
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { buildVariant, importedSymbols, runSocketTests } from './platforms/addon.js';
import { cacheFolder, fail, needCommands, run, setUp } from './platforms/tools.js';

const FLAGS = ['-O1', '-g', '-fsanitize=address,undefined,float-cast-overflow', '-fno-sanitize-recover=all'];

needCommands(['gcc', 'nm'], ['build-essential']);
setUp();
const { file, env } = buildVariant('sanitizers', [...FLAGS, '-fno-omit-frame-pointer']);

const imports = importedSymbols('nm', ['--dynamic', file]);
for (const prefix of ['__asan_report_', '__ubsan_handle_']) {
  if (!imports.some((name) => name.startsWith(prefix))) fail(`the addon has no ${prefix} checks`);
}
const runtime = run('gcc', ['-print-file-name=libasan.so']).trim();
if (!isAbsolute(runtime)) fail('gcc has no libasan.so');

// Reports go to files, where one from a child that was expected to die is seen too.
rmSync(cacheFolder('sanitizers', 'reports'), { recursive: true });
const reports = cacheFolder('sanitizers', 'reports');
const logPath = `log_path="${join(reports, 'report')}"`;
const sanitizing = {
  ...env,
  // Node is not instrumented: the runtime has to be preloaded, and what Node leaves allocated at exit is not ours.
  LD_PRELOAD: runtime,
  ASAN_OPTIONS: `detect_leaks=0:${logPath}`,
  UBSAN_OPTIONS: `print_stacktrace=1:${logPath}`,
};
// An instrumented call can use up a trace's wait of 5 ms. A report from the first try still counts.
const status = runSocketTests(['main', 'slow', 'uv-poller', 'uv-poller-long'], sanitizing, ['--retry=2']);

const names = readdirSync(reports);
for (const name of names) console.log(readFileSync(join(reports, name), 'utf8'));
console.log(`${names.length} sanitizer reports`);
process.exitCode = names.length > 0 ? 1 : status;
