// Qt Remote Objects, with qtnet at both ends and with Qt at both ends.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measureLoad, NO_RING, startServer } from '../measure.js';
import { BUILT, LOAD_CORE, native, Program, qtConfig, script, withEnvironment } from '../programs.js';

const REP = join(import.meta.dirname, '../native/qt-remote-objects.rep');
const CLI = join(import.meta.dirname, '../../dist/cli.cjs');
const generated = (file) => join(BUILT, file);

/** Runs `make` the first time only. */
function once(make) {
  let made;
  return () => (made ??= make());
}

const ours = once(async () => {
  const { default: ts } = await import('typescript');
  mkdirSync(BUILT, { recursive: true });
  execFileSync(process.execPath, [CLI, 'repc', REP, '-o', generated('rep.ts')]);
  const compilerOptions = { module: ts.ModuleKind.ES2022, target: ts.ScriptTarget.ES2023 };
  writeFileSync(
    generated('rep.js'),
    ts.transpileModule(readFileSync(generated('rep.ts'), 'utf8'), { compilerOptions }).outputText,
  );
  return withEnvironment({ GENERATED_CLASSES: generated('rep.js') }, script('remote-objects.js'));
});

const qt = once(() => {
  const flags = qtConfig('--cflags', '--libs', 'Qt6RemoteObjects').split(/\s+/);
  const run = (tool, ...args) => execFileSync(join(qtConfig('--variable=libexecdir'), tool), args);
  mkdirSync(BUILT, { recursive: true });
  run('repc', '-i', 'rep', '-o', 'merged', REP, generated('rep.h'));
  run('moc', ...flags.filter((flag) => flag.startsWith('-I')), generated('rep.h'), '-o', generated('moc_rep.h'));
  return native('qt-remote-objects.cpp', `-I${BUILT}`, ...flags);
});

function peers(mode, replicas, inFlight) {
  const programs = [
    { name: 'qtnet', program: ours },
    { ...NO_RING, program: ours },
    { name: 'Qt 6', program: qt },
  ];
  return programs.map(({ program, wrap = (command) => command, ...peer }) => ({
    ...peer,
    async measure({ warmUp, seconds }) {
      const command = wrap(await program());
      const { server, port: url } = await startServer([...command, 'serve']);
      return measureLoad(new Program(LOAD_CORE, [...command, mode, url, replicas, inFlight, warmUp, seconds]), server);
    },
  }));
}

export const remoteObjectWorkloads = [
  {
    id: 'remote-call',
    topic: 'remote-objects',
    title: 'Remote Objects, add(int,int), 64 in flight',
    unit: 'round trips/s',
    peers: peers('add', 1, 64),
    targets: { qtnet: { 'Qt 6': 1.5 } },
  },
  {
    id: 'remote-fan-out',
    topic: 'remote-objects',
    title: 'Remote Objects, a property to 1,000 replicas, 16 in flight',
    unit: 'deliveries/s',
    peers: peers('fan-out', 1000, 16),
    targets: {},
  },
];
